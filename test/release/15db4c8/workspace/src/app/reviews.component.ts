import { CommonModule } from '@angular/common';
import { Component, Input } from '@angular/core';

export interface Review {
  author?: { name: string };
  stars: number;
  text: string;
}

@Component({ selector: 'shop-reviews', imports: [CommonModule], templateUrl: './reviews.html' })
export class ReviewsComponent {
  @Input() reviews: Review[];
  labels: Record<string, string> = {};

  label(stars) {
    switch (stars) {
      case 5:
        return this.labels.best;
    }
  }

  names() {
    const first = this.reviews[0];
    console.log(first.author.name);
    console.log(first.author.name);
  }
}
