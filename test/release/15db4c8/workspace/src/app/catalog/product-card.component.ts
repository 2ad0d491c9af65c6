import { Component, EventEmitter, Input, Output } from '@angular/core';
import { Product } from './product';

@Component({
  selector: 'shop-product-card',
  standalone: false,
  template: `
    <img *ngIf="product.image" [src]="product.image" />
    <h2>{{ product.name }}</h2>
    <p>{{ product.maker.name }}, {{ product.price | currency }}</p>
    <button (click)="buy.emit(product)">Buy</button>
  `,
})
export class ProductCardComponent {
  @Input() product: Product;
  @Input() badge: string;
  @Output() buy = new EventEmitter<Product>();
}
