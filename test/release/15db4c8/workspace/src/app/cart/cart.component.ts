import { Component, Input } from '@angular/core';
import { CartService } from './cart.service';

@Component({ selector: 'shop-cart', standalone: false, templateUrl: './cart.component.html' })
export class CartComponent {
  @Input() maxItems = 10;

  constructor(public cart: CartService) {}
}
