package org.unsaddle.model.internal.mlp;

import java.util.Arrays;
import org.unsaddle.linalg.internal.Engine;
import org.unsaddle.linalg.internal.SmallMatrices;
import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.linalg.internal.dense.Matrix;
import org.unsaddle.linalg.internal.rows.RowKernels;
import org.unsaddle.model.internal.Starts;
import org.unsaddle.model.internal.Thin;

/**
 * The directions in which the inputs, with a 1 for the bias, are much larger than in the rest:
 * their mean and dominant correlations. Found by subspace iteration on a sample of the rows.
 */
final class InputSpectrum implements AutoCloseable {
  static final int DIRECTIONS = 8;

  private static final int SAMPLED_ROWS = 1024;
  private static final int ITERATIONS = 3;

  /** Orthonormal columns, one entry for each input and then one for the bias. */
  final Matrix directions;

  /** The same columns, each times the share of it that whitening takes away. */
  final Matrix removed;

  /** The share of each direction that whitening leaves. */
  final double[] kept;

  /** The second moment that the largest are brought down to. */
  private final double level;

  InputSpectrum(Network network) {
    Engine engine = network.engine();
    int width = network.rows().columns() + 1;
    int rank = Math.min(DIRECTIONS, width);
    directions = engine.matrix(width, rank);
    removed = engine.matrix(width, rank);
    double[] entries = Starts.normal(0, width * rank, width * rank, 1);
    double[] moments = iterate(network, entries);
    // Nothing is shrunk below the usual size of an input, which step sizes are made for.
    double usual = Math.min(1, Starts.squaredRowNorm(network.rows()) / width);
    level = Math.max(moments[rank - 1], usual);
    kept = new double[rank];
    for (int c = 0; c < rank; c++) {
      kept[c] = moments[c] > level ? Math.sqrt(level / moments[c]) : 1;
    }
    directions.read(entries);
    for (int at = 0; at < entries.length; at++) {
      entries[at] *= 1 - kept[at % rank];
    }
    removed.write(entries);
  }

  /** Whether whitened inputs keep four digits in float32, and their squares stay in its range. */
  boolean fitsFloats() {
    return kept[0] >= 1e-3 && level >= 1e-12 && level <= 1e12;
  }

  /** Fills in the directions from a start, and returns their second moments, largest first. */
  private double[] iterate(Network network, double[] entries) {
    int[] sample = Starts.spread(network.rows().rows(), SAMPLED_ROWS);
    RowKernels kernels = new RowKernels(network.engine(), network.rows());
    int inputs = network.rows().columns();
    int rank = directions.columns();
    Matrix weights = directions.rowRange(0, inputs);
    Matrix bias = directions.rowRange(inputs, 1);
    double[] moments = new double[rank];
    directions.write(entries);
    try (Matrix scores = network.engine().matrix(sample.length, rank);
        Matrix ones = Thin.ones(network.engine(), sample.length)) {
      for (int iteration = 0; iteration < ITERATIONS; iteration++) {
        kernels.multiply(weights, sample, 0, scores);
        scores.gemm(1, ones, false, bias, false, 1);
        kernels.multiplyTransposed(scores, sample, 0, 0, weights);
        bias.gemm(1, ones, true, scores, false, 0);
        directions.read(entries);
        double[][] columns = SmallMatrices.columnsOf(entries, entries.length / (inputs + 1));
        SmallMatrices.rotateToOrthogonal(columns);
        Arrays.setAll(moments, c -> Vectors.norm(columns[c]) / sample.length);
        SmallMatrices.orthonormalise(columns);
        Arrays.setAll(entries, at -> columns[at % rank][at / rank]);
        directions.write(entries);
      }
    }
    return moments;
  }

  @Override
  public void close() {
    directions.close();
    removed.close();
  }
}
