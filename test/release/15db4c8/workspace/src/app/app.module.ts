import { NgModule } from '@angular/core';
import { FormsModule } from '@angular/forms';
import { BrowserModule } from '@angular/platform-browser';
import { AppComponent } from './app.component';
import { CartComponent } from './cart/cart.component';
import { ProductCardComponent } from './catalog/product-card.component';
import { ReviewsComponent } from './reviews.component';

@NgModule({
  declarations: [AppComponent, CartComponent, ProductCardComponent],
  imports: [BrowserModule, FormsModule, ReviewsComponent],
  bootstrap: [AppComponent],
})
export class AppModule {}
