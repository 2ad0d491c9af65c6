import { defineBuilder } from '../define-builder';
import { passThrough } from '../pass-through';

export default defineBuilder(passThrough);
