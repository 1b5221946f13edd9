package org.unsaddle.model.internal.mlp;

import java.util.Objects;
import org.unsaddle.linalg.Backend;
import org.unsaddle.linalg.internal.Engine;
import org.unsaddle.linalg.internal.dense.Checks;
import org.unsaddle.linalg.internal.jni.ActivationBindings;

/** The smooth activations of a network, with their first two derivatives. */
public enum Activations {
  /** The hyperbolic tangent. */
  TANH,
  /** ln(1 + exp(z)). */
  SOFTPLUS;

  /**
   * Adds the bias, which starts at {@code x[biasAt]}, to each row of {@code values}; then replaces
   * each by its activation, and writes the slope. It runs on the calling thread.
   */
  public void apply(
      Engine engine,
      int rows,
      int width,
      double[] x,
      int biasAt,
      double[] values,
      double[] slopes) {
    Objects.checkFromIndexSize(biasAt, width, x.length);
    Checks.atLeast("values", values, (long) rows * width);
    Checks.atLeast("slopes", slopes, (long) rows * width);
    Checks.distinct(values, slopes);
    if (engine.backend() == Backend.NATIVE) {
      ActivationBindings.activate(
          engine.isa(), this == SOFTPLUS, rows, width, x, biasAt, values, slopes);
      return;
    }
    for (int i = 0; i < rows; i++) {
      if (this == SOFTPLUS) {
        softplus(i * width, width, x, biasAt, values, slopes);
      } else {
        tanh(i * width, width, x, biasAt, values, slopes);
      }
    }
  }

  /** The second derivative, from the value and the slope. */
  public double curvature(double value, double slope) {
    return this == TANH ? -2 * value * slope : slope * (1 - slope);
  }

  /**
   * Many times quicker than Math.tanh. Near zero, Lambert's continued fraction avoids cancelling.
   */
  private static void tanh(
      int at, int width, double[] x, int biasAt, double[] values, double[] slopes) {
    for (int j = 0; j < width; j++) {
      double z = values[at + j] + x[biasAt + j];
      double s = z * z;
      double value;
      if (s < 0.16) {
        value =
            z
                * (135135 + s * (17325 + s * (378 + s)))
                / (135135 + s * (62370 + s * (3150 + s * 28)));
      } else {
        double e = Math.exp(-2 * Math.abs(z));
        value = Math.copySign((1 - e) / (1 + e), z);
      }
      values[at + j] = value;
      slopes[at + j] = (1 - value) * (1 + value);
    }
  }

  private static void softplus(
      int at, int width, double[] x, int biasAt, double[] values, double[] slopes) {
    for (int j = 0; j < width; j++) {
      double z = values[at + j] + x[biasAt + j];
      double e = Math.exp(-Math.abs(z));
      double u = 1 + e;
      // The last term restores what rounding took from u; Math.log1p is far slower.
      values[at + j] = Math.max(z, 0) + (Math.log(u) + (e - (u - 1)) / u);
      slopes[at + j] = (z > 0 ? 1 : e) / u;
    }
  }
}
