package org.unsaddle.curvature.internal.eigen;

import org.unsaddle.linalg.internal.rows.RowMatrix;
import org.unsaddle.linalg.internal.rows.RowReader;

/**
 * What one pass over a matrix's entries shows.
 *
 * @param nonZeros their number
 * @param largest the largest magnitude
 */
record EntryStatistics(long nonZeros, double largest) {
  /** Throws unless the matrix is square and finite. */
  static EntryStatistics of(RowMatrix rows) {
    if (rows.rows() != rows.columns() || rows.rows() == 0) {
      throw new IllegalArgumentException(
          "eigenvalues need a square matrix with at least one row, but this one is "
              + rows.rows()
              + " x "
              + rows.columns());
    }
    RowReader reader = new RowReader(rows);
    long nonZeros = 0;
    double largest = 0;
    for (int i = 0; i < rows.rows(); i++) {
      int count = reader.read(i);
      double[] values = reader.values();
      for (int p = 0; p < count; p++) {
        double size = Math.abs(values[p]);
        if (!(size <= largest)) {
          largest = requireFinite(size, i, reader.columns()[p]);
        }
        nonZeros += size == 0 ? 0 : 1;
      }
    }
    return new EntryStatistics(nonZeros, largest);
  }

  private static double requireFinite(double size, int row, int column) {
    if (!Double.isFinite(size)) {
      throw new IllegalArgumentException(
          "entry (" + (row + 1) + ", " + (column + 1) + ") of the matrix is not finite");
    }
    return size;
  }
}
