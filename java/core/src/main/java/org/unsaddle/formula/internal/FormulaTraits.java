package org.unsaddle.formula.internal;

import java.util.List;
import org.unsaddle.formula.internal.graph.Graphs;
import org.unsaddle.formula.internal.graph.Level;
import org.unsaddle.formula.internal.graph.Node;
import org.unsaddle.formula.internal.graph.Product;
import org.unsaddle.formula.internal.graph.ScalarFunction;
import org.unsaddle.linalg.Backend;
import org.unsaddle.linalg.internal.Engine;
import org.unsaddle.problem.internal.Traits;

/** What a formula costs, and what suits it, read off the graph of its gradient. */
final class FormulaTraits {
  /** Nanoseconds to start any step. */
  private static final double STEP_COST = 20;

  /** How much longer the portable loops take. */
  private static final double PORTABLE = 5;

  /** A network opens with stochastic steps on this many terms, if an epoch has enough of them. */
  private static final int STEP_TERMS = 128;

  private static final int LEAST_STEPS = 32;

  private FormulaTraits() {}

  /** The outputs are the value, then the gradient. */
  static Traits of(List<Node> outputs, int terms, int dimension, Engine engine) {
    double sampled = 0;
    double rest = dimension;
    boolean userCode = false;
    for (Node node : Graphs.order(outputs, node -> node.level() == Level.FIXED)) {
      int length =
          node.shape().terms() ? node.shape().rows() : node.sumsTerms() ? node.termCount() : 0;
      sampled += length == terms ? node.op().cost(node) : 0;
      rest += STEP_COST + (length == terms ? 0 : node.op().cost(node));
      userCode |= node.op().toString().equals(ScalarFunction.USERS);
    }
    double pass = (sampled + rest) * (engine.backend() == Backend.NATIVE ? 1 : PORTABLE);
    int smallest = terms == 1 ? 1 : (int) Math.min(terms, 1 + rest / sampled * terms);
    boolean network =
        Graphs.order(outputs.subList(0, 1)).stream().anyMatch(Product::followsActivation);
    int step = Math.max(STEP_TERMS, smallest);
    boolean opens = network && terms / step >= LEAST_STEPS;
    Traits traits =
        Traits.of(pass, 1.5 * pass)
            .withBatches(
                smallest,
                opens ? Traits.Opening.STOCHASTIC : Traits.Opening.NONE,
                opens ? step : 0);
    return userCode ? traits.withUserCode() : traits;
  }
}
