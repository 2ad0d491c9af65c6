import { Component, OnInit } from '@angular/core';
import { Observable } from 'rxjs';
import { CartService } from './cart/cart.service';
import { CatalogService } from './catalog/catalog.service';
import { Product } from './catalog/product';

@Component({ selector: 'shop-root', standalone: false, templateUrl: './app.component.html' })
export class AppComponent implements OnInit {
  products$: Observable<Product[]>;
  selected: Product = null;
  query = '';

  constructor(
    private catalog: CatalogService,
    public cart: CartService,
  ) {}

  ngOnInit() {
    this.search('');
  }

  search(query) {
    this.products$ = this.catalog.search(query);
  }
}
