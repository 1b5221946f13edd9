package org.unsaddle.formula.internal.graph;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.unsaddle.formula.internal.kernel.Primitive;
import org.unsaddle.formula.internal.kernel.Slot;
import org.unsaddle.formula.internal.kernel.Step;

/**
 * Each row's largest entry, which keeps a sum of exponentials in range. The result of {@link
 * #logSumExp} is the same for any shift, so the shift may count as a constant in derivatives.
 */
final class RowShift extends Op {
  private RowShift() {
    super("logSumExp");
  }

  static Node logSumExp(Node a) {
    Shape column = a.shape().withColumns(1);
    Node shift = Node.of(new RowShift(), column, a);
    Node sums = Sum.to(column, Entrywise.of(Primitive.EXP, Entrywise.sub(a, shift)));
    return Entrywise.add(Entrywise.of(Primitive.LOG, sums), shift);
  }

  @Override
  @Nullable Node tangent(Node node, int input, Node d) {
    return null;
  }

  @Override
  @Nullable Node adjoint(Node node, int input, Node g) {
    return null;
  }

  @Override
  int degree(int[] inputs) {
    return 2 * inputs[0];
  }

  @Override
  public Step compile(Node node, List<Slot> in, Slot out) {
    Slot a = in.get(0);
    return kernels -> kernels.reduceRows(true, a, out);
  }
}
