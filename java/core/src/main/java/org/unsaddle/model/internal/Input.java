package org.unsaddle.model.internal;

/** The data that a model is fitted to. */
public enum Input {
  /** Rows, each with a label. */
  LABELLED_ROWS,
  /** Rows; labels are ignored. */
  ROWS,
  /** (user, item, rating) triples. */
  RATINGS
}
