package org.unsaddle.formula.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.unsaddle.formula.internal.graph.Data;
import org.unsaddle.formula.internal.graph.Graphs;
import org.unsaddle.formula.internal.graph.Interner;
import org.unsaddle.formula.internal.graph.Leaf;
import org.unsaddle.formula.internal.graph.Node;
import org.unsaddle.formula.internal.graph.Operations;
import org.unsaddle.formula.internal.graph.Shape;
import org.unsaddle.formula.internal.graph.Transpose;
import org.unsaddle.formula.internal.plan.Program;
import org.unsaddle.linalg.Backend;
import org.unsaddle.linalg.internal.Engine;
import org.unsaddle.linalg.internal.rows.RowMatrix;
import org.unsaddle.problem.internal.Batch;
import org.unsaddle.problem.internal.Likelihood;
import org.unsaddle.problem.internal.Oracle;
import org.unsaddle.problem.internal.OracleSource;
import org.unsaddle.problem.internal.Require;

/** A scalar graph as an objective, with x spread over its variables in order. */
public class GraphObjective implements OracleSource {
  private final Node value;
  private final @Nullable Node residuals;
  private final List<Node> variables = new ArrayList<>();
  private final List<RowMatrix> data;
  private final int dimension;

  /**
   * Checks that {@code value} is one number, and a function of these unknowns alone. If there are
   * {@code residuals}, it is half the sum of their squares.
   */
  public GraphObjective(Node value, @Nullable Node residuals, List<Node> unknowns) {
    this.residuals = residuals;
    if (value.shape().size() != 1) {
      throw new IllegalArgumentException(
          "A formula must be one number, not " + value.shape() + ": end it with sum() or mean().");
    }
    long total = 0;
    Set<Node> seen = new HashSet<>();
    for (Node unknown : unknowns) {
      Node variable =
          unknown.shape().rows() > 1 && unknown.shape().columns() > 1
              ? Transpose.of(unknown)
              : unknown;
      if (!Leaf.isVariable(variable) || !seen.add(variable)) {
        throw new IllegalArgumentException(
            "Unknown "
                + (variables.size() + 1)
                + " ("
                + unknown.shape()
                + ") "
                + (seen.contains(variable) ? "is given twice." : "is not an Expr.unknown."));
      }
      variables.add(variable);
      total += variable.shape().size();
    }
    if (total < 1 || total > Integer.MAX_VALUE) {
      throw new IllegalArgumentException("A formula cannot have " + total + " unknown entries.");
    }
    dimension = (int) total;
    this.value = new Interner().intern(List.of(value)).get(0);
    data = dataOf(this.value);
  }

  /** The stored rows that a graph reads, once it is known to have no variables but ours. */
  private List<RowMatrix> dataOf(Node root) {
    Set<Node> ours = new HashSet<>(variables);
    List<Node> order = Graphs.order(List.of(root));
    for (Node node : order) {
      if (Leaf.isVariable(node) && !ours.contains(node)) {
        throw new IllegalArgumentException(
            "An unknown of "
                + node.shape().size()
                + " entries is missing from those given to Formula.of.");
      }
    }
    return order.stream().map(Data::readBy).filter(Objects::nonNull).distinct().toList();
  }

  @Override
  public final int dimension() {
    return dimension;
  }

  @Override
  public final Oracle open(Engine engine) {
    int terms = Graphs.sampledTerms(value);
    Supplier<@Nullable FormulaResiduals> squares =
        () ->
            residuals == null || residuals.shape().size() > FormulaResiduals.MOST
                ? null
                : new FormulaResiduals(residuals, variables, new Evaluator(engine, data, 1));
    return new FormulaOracle(
        value, variables, dimension, terms, new Evaluator(engine, data, terms), squares);
  }

  /** A formula says for itself whether it sums its terms or takes their mean. */
  @Override
  public final Likelihood likelihood() {
    return residuals == null ? Likelihood.TOTAL : Likelihood.NONE;
  }

  /** The entries of any graph on these variables, at x. */
  protected final double[][] evaluate(Node node, double[] x) {
    double[] point = Require.point("x", x, dimension);
    try (Engine engine = Engine.open(Backend.AUTO, 0);
        Evaluator evaluator = new Evaluator(engine, dataOf(node), 1)) {
      evaluator.write(point, evaluator.declare(variables));
      Program program = evaluator.compile(List.of(Operations.byRows(node)));
      evaluator.run(program, Batch.ALL);
      Shape shape = node.shape();
      double[] entries = new double[(int) shape.size()];
      evaluator.read(program, 0, entries);
      double[][] rows = new double[shape.rows()][];
      Arrays.setAll(
          rows, i -> Arrays.copyOfRange(entries, i * shape.columns(), (i + 1) * shape.columns()));
      return rows;
    }
  }
}
