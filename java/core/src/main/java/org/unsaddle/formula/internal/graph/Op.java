package org.unsaddle.formula.internal.graph;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.unsaddle.formula.internal.kernel.Slot;
import org.unsaddle.formula.internal.kernel.Step;

/**
 * An operation: how it runs, what it costs, and its derivative rules. The rules build nodes, so
 * that second derivatives need no rules of their own. The defaults suit an operation that is linear
 * in each input.
 */
public abstract class Op {
  /** Rough nanoseconds to read and write one entry in cache. */
  static final double ENTRY_COST = 0.15;

  private final String name;
  private final @Nullable Object[] parameters;

  /** Two operations of one class are equal if their parameters are. */
  Op(String name, @Nullable Object... parameters) {
    this.name = name;
    this.parameters = parameters;
  }

  /** The step that computes a node. One that sums terms adds each block's share to {@code out}. */
  public abstract Step compile(Node node, List<Slot> in, Slot out);

  /** Reverse mode: the share of one input in the node's adjoint {@code g}, or null for zero. */
  abstract @Nullable Node adjoint(Node node, int input, Node g);

  /** Forward mode: the node's change for a change {@code d} in one input, or null for zero. */
  @Nullable Node tangent(Node node, int input, Node d) {
    List<Node> inputs = new ArrayList<>(node.inputs());
    inputs.set(input, d);
    return node.with(inputs);
  }

  /** The node's change for changes in all its inputs, where null stands for zero. */
  @Nullable Node tangent(Node node, @Nullable Node[] changes) {
    Node total = null;
    for (int i = 0; i < changes.length; i++) {
      Node change = changes[i];
      Node part = change == null ? null : tangent(node, i, change);
      if (part != null) {
        total = total == null ? part : Entrywise.add(total, part);
      }
    }
    return total == null ? null : Entrywise.expand(total, node.shape());
  }

  /** The degree in some variable, from those of the inputs. Any above 1 means not affine. */
  int degree(int[] inputs) {
    return inputs.length == 1 ? inputs[0] : inputs[0] + inputs[1];
  }

  /** Rough nanoseconds to compute a node, for all its terms. */
  public double cost(Node node) {
    long input = node.inputs().isEmpty() ? 0 : node.input(0).shape().size();
    return ENTRY_COST * Math.max(node.shape().size(), input);
  }

  @Override
  public final boolean equals(@Nullable Object other) {
    return other instanceof Op op
        && getClass() == op.getClass()
        && Arrays.equals(parameters, op.parameters);
  }

  @Override
  public final int hashCode() {
    return 31 * name.hashCode() + Arrays.hashCode(parameters);
  }

  /** The name that users know it by. */
  @Override
  public final String toString() {
    return name;
  }
}
