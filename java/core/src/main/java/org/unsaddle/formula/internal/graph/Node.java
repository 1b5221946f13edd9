package org.unsaddle.formula.internal.graph;

import java.util.List;

/** An immutable operation on other nodes. Nodes are equal only to themselves. */
public final class Node {
  private final Op op;
  private final Shape shape;
  private final List<Node> inputs;
  private final Level level;

  Node(Op op, Shape shape, List<Node> inputs, Level least) {
    this.op = op;
    this.shape = shape;
    this.inputs = inputs;
    Level highest = least;
    for (Node input : inputs) {
      highest = highest.orHigher(input.level);
    }
    level = highest;
  }

  /** A new node. A sum over terms changes with the batch, even if no unknown is in it. */
  static Node of(Op op, Shape shape, Node... inputs) {
    Node node = new Node(op, shape, List.of(inputs), Level.FIXED);
    return node.sumsTerms() ? new Node(op, shape, node.inputs, Level.POINT) : node;
  }

  /** This node, but if no unknown is in it, taken over all terms whatever the batch. */
  public Node unsampled() {
    return sumsTerms() ? new Node(op, shape, inputs, Level.FIXED) : this;
  }

  /** The same operation on other inputs of the same shapes. */
  public Node with(List<Node> others) {
    return others.equals(inputs) ? this : new Node(op, shape, List.copyOf(others), level);
  }

  /** The operation. */
  public Op op() {
    return op;
  }

  /** The shape of the result. */
  public Shape shape() {
    return shape;
  }

  /** The arguments. */
  public List<Node> inputs() {
    return inputs;
  }

  /** What the result changes with. */
  public Level level() {
    return level;
  }

  /** Whether this is a whole matrix that is added up from terms. */
  public boolean sumsTerms() {
    return !shape.terms() && !inputs.isEmpty() && inputs.get(0).shape.terms();
  }

  /** The number of terms of a node that {@link #sumsTerms}. */
  public int termCount() {
    return inputs.get(0).shape.rows();
  }

  Node input(int index) {
    return inputs.get(index);
  }

  int rows() {
    return shape.rows();
  }

  int columns() {
    return shape.columns();
  }
}
