package org.unsaddle.model.internal.complete;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Objects;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.unsaddle.Unsaddle;
import org.unsaddle.curvature.internal.LocalCurvature;
import org.unsaddle.data.Ratings;
import org.unsaddle.linalg.Backend;
import org.unsaddle.linalg.internal.Engine;
import org.unsaddle.linalg.internal.Engines;
import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.linalg.internal.dense.Matrix;
import org.unsaddle.model.Model;
import org.unsaddle.model.Models;
import org.unsaddle.problem.internal.Batch;
import org.unsaddle.problem.internal.Hessian;
import org.unsaddle.problem.internal.Preconditioner;
import org.unsaddle.problem.internal.SchurComplement;
import org.unsaddle.solver.Options;
import org.unsaddle.solver.Result;
import org.unsaddle.solver.Status;

/** The Schur complement of a completion's Hessian, against LAPACK on the whole. */
class RatingComplementTest {
  private final RandomGenerator random = new SplittableRandom(1);

  @ParameterizedTest
  @MethodSource(Engines.ALL)
  void itTurnsSingularAtTheLowestCurvatureInTheMetric(Engines.Choice choice) {
    try (Engine engine = choice.open(2)) {
      for (int users : new int[] {5, 19}) {
        for (boolean offsets : new boolean[] {false, true}) {
          check(engine, new CompleteOracle(engine, graph(users, 11), 3, offsets, 0.01));
        }
      }
    }
  }

  @Test
  void thereIsNoneWithoutAPenalty() {
    try (Engine engine = Engine.open(Backend.JAVA, 1)) {
      CompleteOracle oracle = new CompleteOracle(engine, graph(5, 11), 3, true, 0);
      assertNull(oracle.hessianAt(Batch.ALL, new double[oracle.dimension()]).schurComplement(0.1));
    }
  }

  /**
   * With every rating known, zero factors are a minimum exactly if n·l2 ≥ the top singular value.
   */
  @Test
  void theVerdictTurnsWithThePenalty() {
    int users = 300;
    int items = 40;
    long[] userOf = new long[users * items];
    long[] itemOf = new long[userOf.length];
    double[] values = new double[userOf.length];
    for (int k = 0; k < values.length; k++) {
      userOf[k] = k / items;
      itemOf[k] = k % items;
      values[k] = (k / items + k) % 2 == 0 ? 1 : -1;
    }
    Model model = Models.complete(Ratings.of(userOf, itemOf, values)).withRank(4);
    double critical = 1 / Math.sqrt(values.length);
    double[] zero = new double[model.dimension()];
    Options options = Options.defaults().withThreads(1);
    assertEquals(
        Status.CERTIFIED, Unsaddle.certify(model.withL2(1.001 * critical), zero, options).status());
    Result saddle = Unsaddle.certify(model.withL2(0.999 * critical), zero, options);
    assertEquals(Status.SADDLE, saddle.status());
    assertEquals(-0.001 * critical, saddle.minCurvature().orElseThrow(), 1e-5 * critical);
  }

  private void check(Engine engine, CompleteOracle oracle) {
    double[] x = random.doubles(oracle.dimension(), -1, 1).toArray();
    Hessian hessian = oracle.hessianAt(Batch.ALL, x);
    Preconditioner metric = Objects.requireNonNull(oracle.preconditioner(x, 0, 0));
    Hessian inMetric =
        Hessian.of(
            x.length,
            (v, out) -> {
              double[] step = v.clone();
              metric.solveUpper(step);
              hessian.multiply(step, out);
              metric.solveLower(out);
            });
    double share = -LocalCurvature.formByProducts(inMetric, engine).eigen()[0];
    assertTrue(share > 0.1);
    try (SchurComplement complement = Objects.requireNonNull(hessian.schurComplement(share))) {
      Matrix formed = LocalCurvature.formByProducts(complement, engine);
      assertEquals(0, formed.eigen()[0], 1e-10);
      double[] v = new double[complement.dimension()];
      formed.readRow(0, v, 0);
      double[] z = complement.lift(v);
      double[] product = new double[z.length];
      hessian.multiply(z, product);
      metric.solve(product);
      Vectors.axpy(share, z, product);
      assertEquals(0, Vectors.norm(product) / Vectors.norm(z), 1e-9);
    }
  }

  private RatingGraph graph(int users, int items) {
    return new RatingGraph(
        users,
        items,
        random.ints(120, 0, users).toArray(),
        random.ints(120, 0, items).toArray(),
        random.doubles(120, -2, 2).toArray());
  }
}
