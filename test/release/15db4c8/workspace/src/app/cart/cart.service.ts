import { Injectable } from '@angular/core';
import { Product } from '../catalog/product';

class List<T> {
  items: T[] = [];

  add(item: T) {
    this.items = [...this.items, item];
  }
}

@Injectable({ providedIn: 'root' })
export class CartService extends List<Product> {
  lastAdded: Date;

  add(product: Product) {
    super.add(product);
    this.lastAdded = new Date();
  }

  discount(code: string) {
    if (code === 'TEA') {
      return 0.1;
    }
  }
}
