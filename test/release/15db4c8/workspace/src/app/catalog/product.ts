export interface Product {
  id: number;
  name: string;
  price: number;
  image?: string;
  maker?: { name: string };
}
