package org.unsaddle.io;

import java.util.Locale;

/** A file format. It is told from the content unless {@link ReadOptions#withFormat} gives it. */
public enum Format {
  /** Sparse rows as {@code label index:value ...}; also called SVMlight. */
  LIBSVM,
  /** A table of text with any separator. */
  CSV,
  /** A table of text separated by tabs. */
  TSV,
  /** The binary arrays that MNIST comes in. */
  IDX,
  /** A NumPy array. */
  NPY,
  /** Matrix Market. */
  MTX,
  /** A table of text with a user, an item and a rating on each line. */
  RATINGS;

  /** The name on the command line. */
  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** Whether this is delimited text, with columns that can be named. */
  public boolean isTable() {
    return this == CSV || this == TSV || this == RATINGS;
  }

  /** The format with this label, in any letter case. */
  public static Format named(String label) {
    return Choices.named("format", values(), label);
  }
}
