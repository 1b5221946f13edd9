package org.unsaddle.formula.internal;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;
import org.unsaddle.formula.internal.graph.Derivatives;
import org.unsaddle.formula.internal.graph.Graphs;
import org.unsaddle.formula.internal.graph.Node;
import org.unsaddle.formula.internal.graph.ScalarFunction;
import org.unsaddle.formula.internal.plan.Program;

/** Finds the operation that made a NaN or an infinity, by a run that watches every node. */
final class NonFinite {
  /** One entry of each node that has any that are not finite, with NaN ahead of infinities. */
  private final Map<Node, Double> found = new ConcurrentHashMap<>();

  private NonFinite() {}

  /** A sentence that names the operation, or null if the value and the gradient are finite. */
  static @Nullable String explain(
      Node value, List<Node> variables, Evaluator evaluator, Consumer<Program> runner) {
    List<Node> rules = new ArrayList<>();
    List<Node> shares = new ArrayList<>();
    List<Node> roots =
        Derivatives.gradient(
            value,
            variables,
            (node, share) -> {
              rules.add(node);
              shares.add(share);
            });
    roots.add(value);
    NonFinite search = new NonFinite();
    Map<Node, Node> watched = new HashMap<>();
    Graphs.rewrite(Graphs.order(roots), watched, search::watch);
    runner.accept(evaluator.compile(Graphs.substitute(roots, watched)));
    if (search.found.containsKey(value)) {
      Node origin = search.origin(value);
      return search.sentence("The operation ", origin, origin);
    }
    for (int i = 0; i < shares.size(); i++) {
      if (search.found.containsKey(shares.get(i))) {
        return search.sentence("The derivative of ", rules.get(i), shares.get(i));
      }
    }
    return null;
  }

  private Node watch(Node node, Node copy) {
    DoubleUnaryOperator check =
        entry -> {
          if (!Double.isFinite(entry)) {
            found.merge(node, entry, Math::max);
          }
          return entry;
        };
    return node.inputs().isEmpty() ? copy : ScalarFunction.of("check", copy, List.of(check));
  }

  /** Follows entries that are not finite back to a node whose inputs are all finite. */
  private Node origin(Node node) {
    while (true) {
      Node cause = null;
      for (Node input : node.inputs()) {
        Double entry = found.get(input);
        cause = entry != null && (cause == null || entry.isNaN()) ? input : cause;
      }
      if (cause == null) {
        return node;
      }
      node = cause;
    }
  }

  private String sentence(String subject, Node operation, Node result) {
    return subject + operation.op() + " gave " + found.get(result) + ".";
  }
}
