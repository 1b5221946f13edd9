package org.unsaddle.solver.internal.auto;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.unsaddle.Unsaddle;
import org.unsaddle.data.Dataset;
import org.unsaddle.data.Labels;
import org.unsaddle.data.Rows;
import org.unsaddle.linalg.Backend;
import org.unsaddle.linalg.internal.Engine;
import org.unsaddle.linalg.internal.Engines;
import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.model.Activation;
import org.unsaddle.model.Model;
import org.unsaddle.model.Models;
import org.unsaddle.problem.internal.AdamState;
import org.unsaddle.problem.internal.Batch;
import org.unsaddle.problem.internal.Oracle;
import org.unsaddle.problem.internal.OracleSource;
import org.unsaddle.solver.Options;
import org.unsaddle.solver.Result;

/** A network's own Adam steps in float32, against those from its float64 gradients. */
class AdamStateTest {
  private static final int ROWS = 6000;

  @ParameterizedTest
  @MethodSource(Engines.ALL)
  void float32FollowsFloat64AtAwkwardWidths(Engines.Choice choice) {
    Model base = Models.mlp(data(ROWS, 67, 1)).withL2(0.05);
    Model deep = base.withHidden(37, 16).withActivation(Activation.SOFTPLUS);
    for (Model model : new Model[] {base.withHidden(32), deep}) {
      double[] start = model.start(1);
      try (Engine engine = choice.open(1);
          Oracle oracle = OracleSource.of(model).open(engine)) {
        AdamState narrow = oracle.adamState(start);
        assertEquals(choice.backend() == Backend.NATIVE, narrow != null);
        if (narrow != null) {
          AdamState wide = new GradientAdamState(oracle, start, oracle.preconditioner(start, 0, 0));
          Batch batch =
              new Batch(ROWS).draw(new SplittableRandom(1), oracle.traits().openingBatch());
          assertEquals(wide.step(batch, 1e-3, 0), narrow.step(batch, 1e-3, 0), 1e-5);
          double[] expected = afterSteps(wide, oracle);
          double error = Vectors.distance(expected, afterSteps(narrow, oracle));
          assertEquals(0, error / Vectors.distance(expected, start), 1e-3);
        }
      }
    }
  }

  @Test
  void theThreadsChangeNoBit() {
    Engines.assumeLoads(Backend.NATIVE);
    Model model = Models.mlp(data(ROWS, 200, 1)).withHidden(150);
    double[][] reached = new double[2][];
    for (int k = 0; k < 2; k++) {
      try (Engine engine = Engine.open(Backend.NATIVE, 1 + 2 * k);
          Oracle oracle = OracleSource.of(model).open(engine)) {
        AdamState state = oracle.adamState(model.start(1));
        assertNotNull(state);
        reached[k] = afterSteps(state, oracle);
      }
    }
    assertArrayEquals(reached[0], reached[1]);
  }

  @Test
  void aColumnThatWouldDrownTheOthersKeepsFloat64() {
    Model model = Models.mlp(data(ROWS, 67, 1e9)).withHidden(32);
    try (Engine engine = Engine.open(Backend.AUTO, 1);
        Oracle oracle = OracleSource.of(model).open(engine)) {
      assertNull(oracle.adamState(model.start(1)));
    }
  }

  /**
   * The start of so large a network is valued on samples, so a pass's budget buys a whole epoch.
   */
  @Test
  @Tag("slow")
  void aSmallBudgetGoesOnStepsAndTheResultIsExact() {
    Model model = Models.mlp(data(12_000, 100, 1)).withHidden(600);
    double[] start = model.start(1);
    Options options = Options.defaults().withThreads(1);
    try (Engine engine = Engine.open(Backend.AUTO, 1);
        Oracle oracle = OracleSource.of(model).open(engine)) {
      double before = oracle.value(Batch.ALL, start);
      Result stopped = Unsaddle.minimize(model, start, options.withMaxEvaluations(1));
      assertArrayEquals(start, stopped.x());
      assertEquals(before, stopped.value(), 1e-12);
      Result epoch = Unsaddle.minimize(model, start, options.withMaxEvaluations(12_000));
      assertEquals(oracle.value(Batch.ALL, epoch.x()), epoch.value(), 1e-12);
      assertTrue(epoch.value() < before / 2, epoch.message());
    }
  }

  private static double[] afterSteps(AdamState state, Oracle oracle) {
    RandomGenerator random = new SplittableRandom(2);
    Batch batch = new Batch(oracle.terms());
    for (int step = 0; step < 12; step++) {
      state.step(batch.draw(random, oracle.traits().openingBatch()), 3e-3, step % 2 * 0.5);
    }
    return state.average().clone();
  }

  /** Three classes around a common mean, which whitening has to shrink. */
  private static Dataset data(int count, int columns, double firstScale) {
    RandomGenerator random = new SplittableRandom(3);
    double[][] rows = new double[count][columns];
    int[] labels = random.ints(count, 0, 3).toArray();
    for (int i = 0; i < count; i++) {
      int label = labels[i];
      Arrays.setAll(rows[i], j -> random.nextDouble(2) + (j % 3 == label ? 0.3 : 0));
      rows[i][0] *= firstScale;
    }
    return Dataset.of(Rows.of(rows), Labels.of(labels));
  }
}
