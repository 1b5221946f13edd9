package org.unsaddle.formula.internal.graph;

import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.unsaddle.formula.internal.kernel.Slot;
import org.unsaddle.formula.internal.kernel.Step;

/** Java code applied to each entry, with Java code for its derivatives. */
public final class ScalarFunction extends Op {
  /** The name of a function whose derivatives the user wrote. */
  public static final String USERS = "map";

  private static final double CALL_COST = 20;

  private final List<DoubleUnaryOperator> derivatives;

  private ScalarFunction(String name, List<DoubleUnaryOperator> derivatives) {
    super(name, derivatives);
    this.derivatives = derivatives;
  }

  /**
   * Applies the first of {@code derivatives}; each of the others is the slope of the one before.
   */
  public static Node of(String name, Node a, List<DoubleUnaryOperator> derivatives) {
    return Node.of(new ScalarFunction(name, derivatives), a.shape(), a);
  }

  @Override
  Node tangent(Node node, int input, Node d) {
    Node slope = of(toString(), node.input(0), derivatives.subList(1, derivatives.size()));
    return Entrywise.mul(d, slope);
  }

  @Override
  Node adjoint(Node node, int input, Node g) {
    return tangent(node, input, g);
  }

  @Override
  int degree(int[] inputs) {
    return 2 * inputs[0];
  }

  @Override
  public double cost(Node node) {
    return CALL_COST * node.shape().size();
  }

  @Override
  public Step compile(Node node, List<Slot> in, Slot out) {
    DoubleUnaryOperator function = derivatives.get(0);
    Slot argument = in.get(0);
    return kernels -> kernels.apply(function, argument, out);
  }
}
