package org.unsaddle.formula.internal.graph;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.unsaddle.formula.internal.kernel.Slot;
import org.unsaddle.formula.internal.kernel.Step;

/** Zeros, with matrices added at given places: a join, or the adjoint of any number of slices. */
final class Assembly extends Op {
  /** A matrix and the place of its first entry. */
  record Piece(Node node, int top, int left) {}

  /** Each piece's top, then its left. */
  private final List<Integer> corners;

  private Assembly(List<Integer> corners) {
    super("join", corners);
    this.corners = corners;
  }

  static Node of(Shape shape, List<Piece> pieces) {
    List<Integer> corners = new ArrayList<>();
    Node[] inputs = new Node[pieces.size()];
    for (int i = 0; i < inputs.length; i++) {
      inputs[i] = pieces.get(i).node();
      corners.add(pieces.get(i).top());
      corners.add(pieces.get(i).left());
    }
    return Node.of(new Assembly(corners), shape, inputs);
  }

  /** Adds nodes of one shape. Slices' adjoints merge, so that d slices of a vector cost O(d). */
  static Node sum(List<Node> nodes) {
    List<Piece> pieces = new ArrayList<>();
    List<Node> others = new ArrayList<>();
    for (Node node : nodes) {
      if (node.op() instanceof Assembly assembly && node.inputs().size() == 1) {
        pieces.add(assembly.piece(0, node.input(0)));
      } else {
        others.add(node);
      }
    }
    Node total = pieces.isEmpty() ? others.remove(0) : of(nodes.get(0).shape(), pieces);
    for (Node other : others) {
      total = Entrywise.add(total, other);
    }
    return total;
  }

  private Piece piece(int index, Node node) {
    return new Piece(node, corners.get(2 * index), corners.get(2 * index + 1));
  }

  @Override
  @Nullable Node tangent(Node node, @Nullable Node[] changes) {
    List<Piece> pieces = new ArrayList<>();
    for (int i = 0; i < changes.length; i++) {
      Node change = changes[i];
      if (change != null) {
        pieces.add(piece(i, change));
      }
    }
    return pieces.isEmpty() ? null : of(node.shape(), pieces);
  }

  @Override
  Node adjoint(Node node, int input, Node g) {
    Piece piece = piece(input, node.input(input));
    return Slice.of(g, piece.top(), piece.left(), piece.node().shape());
  }

  @Override
  int degree(int[] inputs) {
    int highest = 0;
    for (int degree : inputs) {
      highest = Math.max(highest, degree);
    }
    return highest;
  }

  @Override
  public Step compile(Node node, List<Slot> in, Slot out) {
    Slot[] sources = in.toArray(new Slot[0]);
    Slot[] targets = new Slot[sources.length];
    for (int i = 0; i < sources.length; i++) {
      Piece piece = piece(i, node.input(i));
      targets[i] = out.part(piece.top(), piece.left(), sources[i].rows(), sources[i].columns());
    }
    return kernels -> {
      kernels.zero(out);
      for (int i = 0; i < sources.length; i++) {
        kernels.copy(1, sources[i], true, targets[i]);
      }
    };
  }
}
