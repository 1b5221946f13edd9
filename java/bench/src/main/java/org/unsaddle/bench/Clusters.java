package org.unsaddle.bench;

import com.google.gson.Gson;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.unsaddle.Unsaddle;
import org.unsaddle.problem.Objective;
import org.unsaddle.solver.Options;
import org.unsaddle.solver.Result;

/** Searches for the lowest Lennard-Jones cluster by restarts, and prints the outcomes as JSON. */
public final class Clusters {
  private record Search(boolean certified, double energy, int values, long calls) {}

  private long calls;

  private Clusters() {}

  /** Takes the numbers of atoms, of restarts and of seeds. */
  public static void main(String[] args) {
    List<Search> searches = new ArrayList<>();
    for (int seed = 0; seed < Integer.parseInt(args[2]); seed++) {
      Options options = Options.defaults().withRestarts(Integer.parseInt(args[1])).withSeed(seed);
      searches.add(new Clusters().search(Integer.parseInt(args[0]), options));
    }
    System.out.println(new Gson().toJson(searches));
  }

  private Search search(int atoms, Options options) {
    double half = Math.cbrt(atoms) / 2;
    double[] start = new Random(options.seed()).doubles(3L * atoms, -half, half).toArray();
    Result result = Unsaddle.minimize(Objective.of(start.length, this::energy), start, options);
    return new Search(result.isCertified(), result.value(), result.minima().size(), calls);
  }

  private double energy(double[] x, double[] gradient) {
    calls++;
    double energy = 0;
    for (int i = 3; i < x.length; i += 3) {
      for (int j = 0; j < i; j += 3) {
        double squared = 0;
        for (int k = 0; k < 3; k++) {
          squared += (x[i + k] - x[j + k]) * (x[i + k] - x[j + k]);
        }
        double inverse = 1 / squared;
        double sixth = inverse * inverse * inverse;
        double pull = 24 * sixth * (1 - 2 * sixth) * inverse;
        energy += 4 * sixth * (sixth - 1);
        for (int k = 0; k < 3; k++) {
          gradient[i + k] += pull * (x[i + k] - x[j + k]);
          gradient[j + k] -= pull * (x[i + k] - x[j + k]);
        }
      }
    }
    return energy;
  }
}
