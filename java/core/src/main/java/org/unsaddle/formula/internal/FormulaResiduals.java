package org.unsaddle.formula.internal;

import java.util.List;
import org.unsaddle.formula.internal.graph.Derivatives;
import org.unsaddle.formula.internal.graph.Leaf;
import org.unsaddle.formula.internal.graph.Level;
import org.unsaddle.formula.internal.graph.Node;
import org.unsaddle.formula.internal.graph.Operations;
import org.unsaddle.formula.internal.kernel.Primitive;
import org.unsaddle.formula.internal.kernel.Slot;
import org.unsaddle.formula.internal.plan.Program;
import org.unsaddle.problem.internal.Batch;
import org.unsaddle.problem.internal.Jacobian;
import org.unsaddle.problem.internal.Residuals;

/** A graph's entries as residuals, with exact products by their Jacobian. */
final class FormulaResiduals implements Residuals, AutoCloseable {
  /** More residuals would not fit in the working memory, and are solved as any other formula. */
  static final long MOST = 1 << 25;

  private final Evaluator evaluator;
  private final int count;
  private final List<Slot> pointSlots;
  private final List<Slot> directionSlots;
  private final List<Slot> weightSlots;
  private final Program values;
  private final Program product;
  private final Program transposedProduct;

  /** Takes over an {@code evaluator} of its own, whose memory the objective's does not share. */
  FormulaResiduals(Node residuals, List<Node> variables, Evaluator evaluator) {
    this.evaluator = evaluator;
    Node entries = Operations.byRows(residuals);
    count = (int) entries.shape().size();
    List<Node> directions =
        variables.stream().map(node -> Leaf.variable(node.shape(), Level.DIRECTION)).toList();
    Node weights = Leaf.variable(entries.shape(), Level.DIRECTION);
    pointSlots = evaluator.declare(variables);
    directionSlots = evaluator.declare(directions);
    weightSlots = evaluator.declare(List.of(weights));
    Node weighted = Operations.sum(Operations.combine(Primitive.MUL, entries, weights), true, true);
    values = evaluator.compile(List.of(entries));
    product = evaluator.compile(Derivatives.along(List.of(entries), variables, directions));
    transposedProduct =
        evaluator.compile(Derivatives.gradient(weighted, variables, (node, share) -> {}));
  }

  @Override
  public int count() {
    return count;
  }

  @Override
  public Linearization at(double[] x) {
    double[] residuals = new double[count];
    run(values, x, residuals);
    Jacobian jacobian =
        Jacobian.of(
            count,
            x.length,
            (v, out) -> {
              evaluator.write(v, directionSlots);
              run(product, x, out);
            },
            (u, out) -> {
              evaluator.write(u, weightSlots);
              run(transposedProduct, x, out);
            });
    return new Linearization(residuals, accuracy -> jacobian);
  }

  private void run(Program program, double[] x, double[] out) {
    evaluator.write(x, pointSlots);
    evaluator.run(program, Batch.ALL);
    evaluator.read(program, 0, out);
  }

  @Override
  public void close() {
    evaluator.close();
  }
}
