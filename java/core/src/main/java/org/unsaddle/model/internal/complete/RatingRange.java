package org.unsaddle.model.internal.complete;

/** The lowest and the highest rating of the training data. */
public record RatingRange(double lowest, double highest) {
  /** The nearest value within the range. */
  public double clip(double rating) {
    return Math.max(lowest, Math.min(highest, rating));
  }
}
