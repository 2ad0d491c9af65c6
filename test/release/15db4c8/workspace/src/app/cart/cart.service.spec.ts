import { CartService } from './cart.service';

export const cart: CartService = null;
