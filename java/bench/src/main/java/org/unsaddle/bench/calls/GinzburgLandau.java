package org.unsaddle.bench.calls;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.file.Path;
import org.unsaddle.Unsaddle;
import org.unsaddle.io.DataFiles;
import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.problem.Objective;
import org.unsaddle.solver.Options;

/**
 * Times the default solver on a large function in plain Java: a complex field ψ on a periodic grid,
 * with the energy Σ |∇ψ|²/2 + (|ψ|² − 1)²/4. The real and imaginary parts of each entry are
 * neighbours in x.
 */
public final class GinzburgLandau {
  private final int side;
  private long calls;
  private long nanos;

  private GinzburgLandau(int side) {
    this.side = side;
  }

  /** The arguments are the start's file and ε. It prints JSON once the gradient is that small. */
  public static void main(String[] args) throws IOException {
    double[] start = DataFiles.readVector(Path.of(args[0]));
    double eps = Double.parseDouble(args[1]);
    GinzburgLandau field = new GinzburgLandau((int) Math.sqrt(start.length / 2.0));
    JsonObject report = new JsonObject();
    long began = System.nanoTime();
    Objective f =
        Objective.of(
            start.length,
            (x, gradient) -> {
              double value = field.timed(x, gradient);
              if (Vectors.norm(gradient) <= eps && report.isEmpty()) {
                report.addProperty("seconds", (System.nanoTime() - began) * 1e-9);
                report.addProperty("inFunction", field.nanos * 1e-9);
                report.addProperty("calls", field.calls);
                report.addProperty("value", value);
              }
              return value;
            });
    Unsaddle.minimize(
        f, start, Options.defaults().withEps(eps).withCancellation(() -> !report.isEmpty()));
    System.out.println(report);
  }

  private double timed(double[] x, double[] gradient) {
    long began = System.nanoTime();
    double sum = 0;
    for (int row = 0; row < side; row++) {
      sum += energyOfRow(row, x, gradient);
    }
    calls++;
    nanos += System.nanoTime() - began;
    return sum;
  }

  private double energyOfRow(int row, double[] x, double[] gradient) {
    int width = 2 * side;
    int here = row * width;
    int above = (row + side - 1) % side * width;
    int below = (row + 1) % side * width;
    double sum = 0;
    for (int k = 0; k < width; k += 2) {
      int left = here + (k == 0 ? width : k) - 2;
      int right = here + (k + 2 == width ? 0 : k + 2);
      double excess = x[here + k] * x[here + k] + x[here + k + 1] * x[here + k + 1] - 1;
      sum += excess * excess / 4;
      for (int part = 0; part < 2; part++) {
        double u = x[here + k + part];
        double across = u - x[right + part];
        double down = u - x[below + k + part];
        sum += (across * across + down * down) / 2;
        gradient[here + k + part] =
            across + down + (u - x[left + part]) + (u - x[above + k + part]) + excess * u;
      }
    }
    return sum;
  }
}
