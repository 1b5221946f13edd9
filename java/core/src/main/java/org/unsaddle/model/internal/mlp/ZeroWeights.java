package org.unsaddle.model.internal.mlp;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.linalg.internal.rows.RowMatrix;
import org.unsaddle.model.internal.Starts;
import org.unsaddle.problem.internal.Structure;

/**
 * The point where a network's weights vanish. With two hidden layers or more the data has no slope
 * and no curvature there, so the penalty alone makes it a minimum, however weak that is.
 */
record ZeroWeights(RowMatrix rows, LayerSizes shape) implements Structure {
  private static final int DRAWS = 4;

  /** First-layer weights count as zero if no unit's input is much above this. */
  private static final double SILENT = 1e-3;

  /** Uniform weights that keep every unit off the flat parts of its activation; no biases. */
  static double[] random(RowMatrix rows, LayerSizes shape, long seed) {
    SplittableRandom random = Starts.random(seed);
    double[] x = new double[(int) shape.unknowns()];
    for (int layer = 0; layer < shape.layers(); layer++) {
      double squares = layer == 0 ? 4 * Starts.squaredRowNorm(rows) : shape.inputs(layer);
      double bound = Math.sqrt(3 / squares);
      for (int j = shape.weightsAt(layer); j < shape.biasAt(layer); j++) {
        x[j] = bound * (2 * random.nextDouble() - 1);
      }
    }
    return x;
  }

  /** Whether the first layer passes nothing on at x. */
  boolean holdAt(double[] x) {
    double largest = Vectors.maxAbs(Arrays.copyOf(x, shape.biasAt(0)));
    return largest * Math.sqrt(Starts.squaredRowNorm(rows)) < SILENT;
  }

  @Override
  public double accuracy() {
    return MODEL_ACCURACY;
  }

  /**
   * Random weights, with either sign on the last layer: one of the two leans towards the labels.
   */
  @Override
  public List<double[]> finiteSteps(double[] x) {
    List<double[]> steps = new ArrayList<>();
    for (int seed = 0; seed < DRAWS && holdAt(x); seed++) {
      double[] step = random(rows, shape, seed);
      steps.add(step.clone());
      for (int j = shape.weightsAt(shape.last()); j < step.length; j++) {
        step[j] = -step[j];
      }
      steps.add(step);
    }
    return steps;
  }
}
