package org.unsaddle.data;

import org.jspecify.annotations.Nullable;
import org.unsaddle.data.internal.Fingerprint;

/** Rows, with or without a label for each. Closing it closes the rows. */
public final class Dataset implements AutoCloseable {
  private final Rows rows;
  private final @Nullable Labels labels;

  private Dataset(Rows rows, @Nullable Labels labels) {
    this.rows = rows;
    this.labels = labels;
  }

  /** Rows without labels. */
  public static Dataset of(Rows rows) {
    return new Dataset(rows, null);
  }

  /** Rows and as many labels. */
  public static Dataset of(Rows rows, Labels labels) {
    if (labels.size() != rows.rows()) {
      throw new IllegalArgumentException(
          "There are " + labels.size() + " labels for " + rows.rows() + " rows.");
    }
    return new Dataset(rows, labels);
  }

  /** The rows. */
  public Rows rows() {
    return rows;
  }

  /** Whether the rows have labels. */
  public boolean hasLabels() {
    return labels != null;
  }

  /**
   * The labels.
   *
   * @throws IllegalArgumentException if there are none
   */
  public Labels labels() {
    if (labels == null) {
      throw new IllegalArgumentException("This model needs labels, and the data has none.");
    }
    return labels;
  }

  /** A hash of the rows and labels. It costs one pass over the rows. */
  public long fingerprint() {
    Fingerprint hash = new Fingerprint().add(rows.fingerprint());
    return (labels == null ? hash : hash.add(labels.fingerprint())).value();
  }

  @Override
  public void close() {
    rows.close();
  }
}
