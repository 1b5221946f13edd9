package org.unsaddle.formula.internal.graph;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BinaryOperator;
import java.util.function.Predicate;

/** Walks over graphs. None recurses, as a graph may be very deep. */
public final class Graphs {
  private Graphs() {}

  /** Every node that the roots need, each after its inputs. */
  public static List<Node> order(List<Node> roots) {
    return order(roots, node -> false);
  }

  /** The same, but a node that is {@code given} is left out, and so is what only it needs. */
  public static List<Node> order(List<Node> roots, Predicate<Node> given) {
    List<Node> order = new ArrayList<>();
    Set<Node> seen = new HashSet<>();
    Deque<Node> path = new ArrayDeque<>();
    Deque<Iterator<Node>> pending = new ArrayDeque<>();
    pending.push(roots.iterator());
    while (!pending.isEmpty()) {
      if (pending.element().hasNext()) {
        Node node = pending.element().next();
        if (seen.add(node) && !given.test(node)) {
          path.push(node);
          pending.push(node.inputs().iterator());
        }
      } else {
        pending.pop();
        if (!path.isEmpty()) {
          order.add(path.pop());
        }
      }
    }
    return order;
  }

  /**
   * Rebuilds nodes from their inputs up, and records each one's new form in {@code replaced}.
   *
   * @param rule takes a node and its copy on the new inputs, and gives the new form
   */
  public static void rewrite(
      List<Node> order, Map<Node, Node> replaced, BinaryOperator<Node> rule) {
    for (Node node : order) {
      replaced.put(node, rule.apply(node, node.with(substitute(node.inputs(), replaced))));
    }
  }

  /** The nodes, with those that have a new form in that form. */
  public static List<Node> substitute(List<Node> nodes, Map<Node, Node> replaced) {
    List<Node> result = new ArrayList<>(nodes.size());
    for (Node node : nodes) {
      result.add(replaced.getOrDefault(node, node));
    }
    return result;
  }

  /**
   * The number of terms that a batch may sample, or 1 if none. That is the longest sum, provided
   * that the value is affine in all sums of that length: only then is a sample unbiased.
   */
  public static int sampledTerms(Node value) {
    List<Node> order = order(List.of(value), node -> node.level() == Level.FIXED);
    int terms = 1;
    for (Node node : order) {
      terms = node.sumsTerms() ? Math.max(terms, node.termCount()) : terms;
    }
    Map<Node, Integer> degrees = new HashMap<>();
    for (Node node : order) {
      int[] inputs = new int[node.inputs().size()];
      for (int i = 0; i < inputs.length; i++) {
        inputs[i] = degrees.getOrDefault(node.input(i), 0);
      }
      int own = node.sumsTerms() && node.termCount() == terms ? 1 : 0;
      int degree = inputs.length == 0 ? 0 : own + node.op().degree(inputs);
      if (degree > 1) {
        return 1;
      }
      degrees.put(node, degree);
    }
    return terms;
  }
}
