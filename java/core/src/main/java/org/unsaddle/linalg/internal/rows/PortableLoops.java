package org.unsaddle.linalg.internal.rows;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.unsaddle.linalg.internal.dense.Loops;
import org.unsaddle.linalg.internal.dense.Matrix;
import org.unsaddle.linalg.internal.memory.Memory;

/** The row loops in Java. Each row is decoded once, and then used from the first-level cache. */
final class PortableLoops implements RowLoops {
  private final RowMatrix rows;
  private final int columns;
  private final double divisor;
  private final @Nullable RowReader[] readers;

  PortableLoops(RowMatrix rows, int threads) {
    this.rows = rows;
    columns = rows.columns();
    divisor = rows.divisor();
    readers = new RowReader[threads];
  }

  @Override
  public double sweep(RowPass pass, int from, int to, double[] sum, int worker) {
    return run(pass, from, to, sum, false, reader(worker));
  }

  @Override
  public double coefficients(RowPass pass, int from, int to, double[] coefficients, int worker) {
    return run(pass, from, to, coefficients, true, reader(worker));
  }

  @Override
  public void scatter(
      RowPass pass,
      int from,
      int to,
      double[] coefficients,
      int low,
      int high,
      double[] sum,
      int worker) {
    RowReader reader = reader(worker);
    for (int k = from; k < to; k++) {
      int count = reader.load(pass.row(k));
      if (pass.kind == RowPass.Kind.SQUARES) {
        reader.square();
      }
      int[] indices = reader.columns();
      double[] values = reader.values();
      for (int j = 0; j < count && indices[j] < high; j++) {
        if (indices[j] >= low) {
          sum[indices[j]] += coefficients[k] * values[j];
        }
      }
    }
  }

  @Override
  public void gather(int @Nullable [] batch, int first, double @Nullable [] factors, Matrix out) {
    RowReader reader = new RowReader(rows);
    double[] expanded = new double[rows.isSparse() ? columns : 0];
    for (int i = 0; i < out.rows(); i++) {
      reader.load(batch == null ? first + i : batch[first + i]);
      double factor = (factors == null ? 1 : factors[first + i]) / divisor;
      if (rows.isSparse()) {
        Arrays.fill(expanded, 0);
        reader.addTo(factor, expanded);
      } else {
        Loops.scale(factor, reader.values(), columns);
      }
      out.writeRow(i, rows.isSparse() ? expanded : reader.values(), 0);
    }
  }

  @Override
  public void sparseMultiply(int @Nullable [] batch, int first, Matrix u, Matrix out) {
    RowReader reader = new RowReader(rows);
    double[] term = new double[u.columns()];
    double[] sum = new double[u.columns()];
    for (int i = 0; i < out.rows(); i++) {
      int count = reader.load(batch == null ? first + i : batch[first + i]);
      Arrays.fill(sum, 0);
      for (int j = 0; j < count; j++) {
        u.readRow(reader.columns()[j], term, 0);
        Loops.axpy(reader.values()[j] / divisor, term, sum, sum.length);
      }
      out.writeRow(i, sum, 0);
    }
  }

  @Override
  public void sparseAddTransposed(
      int @Nullable [] batch, int first, Matrix z, int low, int high, Matrix out) {
    RowReader reader = new RowReader(rows);
    double[] term = new double[z.columns()];
    double[] sum = new double[z.columns()];
    for (int i = 0; i < z.rows(); i++) {
      int count = reader.load(batch == null ? first + i : batch[first + i]);
      int[] indices = reader.columns();
      z.readRow(i, term, 0);
      for (int j = 0; j < count && indices[j] < high; j++) {
        if (indices[j] >= low) {
          out.readRow(indices[j], sum, 0);
          Loops.axpy(reader.values()[j] / divisor, term, sum, sum.length);
          out.writeRow(indices[j], sum, 0);
        }
      }
    }
  }

  @Override
  public boolean hasDenseGram() {
    return false;
  }

  @Override
  public void addGram(
      int[] batch,
      double @Nullable [] weights,
      int count,
      int low,
      int high,
      Matrix out,
      Memory scratch) {
    RowReader reader = new RowReader(rows);
    for (int k = 0; k < count; k++) {
      int entries = reader.load(batch[k]);
      int[] indices = reader.columns();
      double[] values = reader.values();
      double weight = weights == null ? 1 : weights[k];
      for (int i = 0; i < entries && indices[i] < high; i++) {
        if (indices[i] >= low) {
          out.addToRow(indices[i], weight * values[i], indices, values, i + 1);
        }
      }
    }
  }

  @Override
  public Memory gramScratch() {
    return Memory.allocate(0, false);
  }

  private double run(
      RowPass pass, int from, int to, double[] out, boolean defer, RowReader reader) {
    boolean sumsLoss = pass.kind.sumsLoss();
    boolean sumsRows = pass.kind.sumsRows();
    double losses = 0;
    double coefficients = 0;
    for (int k = from; k < to; k++) {
      int row = pass.row(k);
      double m = 0;
      if (pass.kind.readsPoint()) {
        m = margin(reader.loadAndDot(row, pass.x), pass.x, pass);
      } else {
        reader.load(row);
      }
      if (sumsLoss) {
        losses += pass.loss().value(m, pass.labels[row], pass.scale);
      }
      double c = coefficient(pass, reader, k, row, m);
      if (defer) {
        out[k] = c;
      } else if (sumsRows) {
        reader.addTo(c, out);
        coefficients += c;
      }
    }
    if (sumsRows && !defer && pass.intercept) {
      out[columns] += coefficients;
    }
    return losses;
  }

  private double coefficient(RowPass pass, RowReader reader, int k, int row, double m) {
    double y = pass.labels == RowPass.NONE ? 0 : pass.labels[row];
    double s = pass.scale;
    return switch (pass.kind) {
      case GRADIENT -> keep(pass, k, pass.loss().slope(m, y, s));
      case GRADIENT_AND_CURVATURES -> {
        keep(pass, k, pass.loss().curvature(m, y, s));
        yield pass.loss().slope(m, y, s);
      }
      case VALUE -> 0;
      case DIFFERENCE ->
          pass.loss().slope(m, y, s) - pass.loss().slope(secondMargin(reader, pass), y, s);
      case HESSIAN -> pass.loss().curvature(m, y, s) * secondMargin(reader, pass);
      case WEIGHTED -> pass.perRow[k] * m;
      case CURVATURES -> keep(pass, k, pass.loss().curvature(m, y, s));
      case MARGINS -> keep(pass, k, m);
      case TRANSPOSED -> pass.perRow[k];
      case SQUARES -> {
        reader.square();
        yield pass.perRow[k];
      }
    };
  }

  private static double keep(RowPass pass, int position, double value) {
    if (pass.perRow != RowPass.NONE) {
      pass.perRow[position] = value;
    }
    return value;
  }

  private double secondMargin(RowReader reader, RowPass pass) {
    return margin(reader.dot(pass.second), pass.second, pass);
  }

  private double margin(double product, double[] x, RowPass pass) {
    return product / divisor + (pass.intercept ? x[columns] : 0);
  }

  private RowReader reader(int worker) {
    RowReader reader = readers[worker];
    if (reader == null) {
      reader = new RowReader(rows);
      readers[worker] = reader;
    }
    return reader;
  }
}
