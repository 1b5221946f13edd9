package org.unsaddle.formula.internal.graph;

import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.unsaddle.formula.internal.kernel.Slot;
import org.unsaddle.formula.internal.kernel.Step;

/** A whole matrix without inputs: a constant, or a variable that the oracle writes. */
public final class Leaf extends Op {
  private final double @Nullable [] values;

  private Leaf(String name, Object identity, double @Nullable [] values) {
    super(name, identity);
    this.values = values;
  }

  /** A new variable. */
  public static Node variable(Shape shape, Level level) {
    return new Node(new Leaf("unknown", new Object(), null), shape, List.of(), level);
  }

  /** A constant, which keeps these entries, listed by columns. */
  public static Node constant(Shape shape, double[] values) {
    return Node.of(new Leaf("constant", values.length == 1 ? values[0] : values, values), shape);
  }

  /** A constant of one entry. */
  public static Node number(double value) {
    return constant(Shape.SCALAR, new double[] {value});
  }

  /** Whether a node is a variable. */
  public static boolean isVariable(Node node) {
    return node.op() instanceof Leaf leaf && leaf.values == null;
  }

  /** The value of a {@link #number}, and NaN for any other node. */
  static double valueOf(Node node) {
    double[] entries = node.op() instanceof Leaf leaf ? leaf.values : null;
    return entries != null && entries.length == 1 ? entries[0] : Double.NaN;
  }

  @Override
  public Step compile(Node node, List<Slot> in, Slot out) {
    double[] entries = Objects.requireNonNull(values, "a variable has no step");
    return kernels -> kernels.write(entries, out);
  }

  @Override
  @Nullable Node adjoint(Node node, int input, Node g) {
    return null;
  }
}
