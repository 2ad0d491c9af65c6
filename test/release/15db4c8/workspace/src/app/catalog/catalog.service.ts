import { Injectable } from '@angular/core';
import { Observable, of } from 'rxjs';
import { Product } from './product';

const PRODUCTS: Product[] = [
  { id: 1, name: 'Teapot', price: 24, maker: { name: 'Kiln & Co' } },
  { id: 2, name: 'Mug', price: 8, maker: { name: 'Kiln & Co' } },
];

@Injectable({ providedIn: 'root' })
export class CatalogService {
  private settings: Record<string, number> = { pageSize: 10 };

  search(query: string): Observable<Product[]> {
    const found = PRODUCTS.filter((product) => product.name.includes(query));
    return of(found.slice(0, this.settings.pageSize));
  }

  priceOf(id: number) {
    return PRODUCTS.find((product) => product.id === id).price;
  }
}
