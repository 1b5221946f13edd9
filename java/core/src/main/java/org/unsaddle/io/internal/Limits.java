package org.unsaddle.io.internal;

/** The limits on input that docs/formats.md states. */
public final class Limits {
  /** Rows, or ratings, in one file. */
  public static final int ROWS = 1 << 30;

  /** Columns, and so the largest feature index. */
  public static final int COLUMNS = 1 << 30;

  /** Columns of dense rows. */
  public static final int DENSE_COLUMNS = 1 << 27;

  /** Characters on one line. */
  public static final int LINE = 1 << 26;

  /** Cells on one line of a table. */
  public static final int CELLS = 1 << 21;

  /** Distinct values in one text column. */
  public static final int LEVELS = 1 << 20;

  /** How many more rows than entries a Matrix Market header may claim. */
  public static final int EMPTY_ROWS = 20_000_000;

  /** Bytes that an archive may expand to, however small it is. */
  public static final long EXPANSION_ALLOWANCE = 32L << 20;

  /** How many times its own size an archive of text may expand to beyond that. */
  public static final int TEXT_EXPANSION = 500;

  /** The same for an array, which may well be mostly zeros. It is more than gzip can reach. */
  public static final int ARRAY_EXPANSION = 2000;

  private Limits() {}
}
