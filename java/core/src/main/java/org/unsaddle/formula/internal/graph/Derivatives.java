package org.unsaddle.formula.internal.graph;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** Builds the graphs of derivatives from the operations' own rules. */
public final class Derivatives {
  private Derivatives() {}

  /**
   * Reverse mode: the gradient of a scalar in each variable.
   *
   * @param observer is told of each node in turn, with each share that its rule passes back
   */
  public static List<Node> gradient(
      Node value, List<Node> variables, BiConsumer<Node, Node> observer) {
    List<Node> order = Graphs.order(List.of(value), node -> node.level() == Level.FIXED);
    Map<Node, List<Node>> shares = new HashMap<>();
    shares.put(value, List.of(Leaf.number(1)));
    for (int k = order.size() - 1; k >= 0; k--) {
      Node node = order.get(k);
      List<Node> received = shares.get(node);
      if (received == null || node.inputs().isEmpty()) {
        continue;
      }
      Node adjoint = Assembly.sum(received);
      for (int i = 0; i < node.inputs().size(); i++) {
        Node input = node.input(i);
        Node share = input.level() == Level.FIXED ? null : node.op().adjoint(node, i, adjoint);
        if (share != null) {
          observer.accept(node, share);
          shares.computeIfAbsent(input, unused -> new ArrayList<>()).add(share);
        }
      }
    }
    List<Node> gradient = new ArrayList<>();
    for (Node variable : variables) {
      List<Node> received = shares.get(variable);
      gradient.add(received == null ? zeros(variable) : Assembly.sum(received));
    }
    return gradient;
  }

  /** Forward mode: how the outputs change as each variable moves along its direction. */
  public static List<Node> along(List<Node> outputs, List<Node> variables, List<Node> directions) {
    Map<Node, Node> tangents = new HashMap<>();
    for (int i = 0; i < variables.size(); i++) {
      tangents.put(variables.get(i), directions.get(i));
    }
    for (Node node : Graphs.order(outputs, node -> node.level() == Level.FIXED)) {
      @Nullable Node[] changes = new Node[node.inputs().size()];
      for (int i = 0; i < changes.length; i++) {
        changes[i] = tangents.get(node.input(i));
      }
      Node tangent = node.op().tangent(node, changes);
      if (tangent != null) {
        tangents.put(node, tangent);
      }
    }
    List<Node> result = new ArrayList<>();
    for (Node output : outputs) {
      result.add(tangents.getOrDefault(output, zeros(output)));
    }
    return result;
  }

  private static Node zeros(Node like) {
    return Entrywise.expand(Leaf.number(0), like.shape());
  }
}
