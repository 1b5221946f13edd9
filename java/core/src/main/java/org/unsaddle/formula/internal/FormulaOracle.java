package org.unsaddle.formula.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.unsaddle.formula.internal.graph.Derivatives;
import org.unsaddle.formula.internal.graph.Interner;
import org.unsaddle.formula.internal.graph.Leaf;
import org.unsaddle.formula.internal.graph.Level;
import org.unsaddle.formula.internal.graph.Node;
import org.unsaddle.formula.internal.kernel.Slot;
import org.unsaddle.formula.internal.plan.Compiler;
import org.unsaddle.formula.internal.plan.Program;
import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.problem.internal.Batch;
import org.unsaddle.problem.internal.Hessian;
import org.unsaddle.problem.internal.Kind;
import org.unsaddle.problem.internal.Oracle;
import org.unsaddle.problem.internal.Preconditioner;
import org.unsaddle.problem.internal.Residuals;
import org.unsaddle.problem.internal.Traits;

/** Evaluates a formula and its derivatives. Each program is compiled when first needed. */
final class FormulaOracle implements Oracle {
  private final Node value;
  private final List<Node> variables;
  private final List<Node> directions = new ArrayList<>();

  /** The value, then the gradient in each variable. */
  private final List<Node> firstOrder;

  private final int dimension;
  private final int terms;
  private final Evaluator evaluator;
  private final List<Slot> pointSlots;
  private final List<Slot> directionSlots;
  private final @Nullable Whitening whitening;
  private final Traits traits;
  private final Supplier<@Nullable FormulaResiduals> squares;
  private @Nullable FormulaResiduals residuals;
  private final double[] number = new double[1];
  private double[] spare = new double[0];
  private @Nullable Program valueProgram;
  private @Nullable Program gradientProgram;
  private @Nullable Program productProgram;
  private Compiler.@Nullable Split splitProduct;

  /** The Hessian for whose point the first part of {@link #splitProduct} last ran. */
  private @Nullable Hessian prepared;

  FormulaOracle(
      Node value,
      List<Node> variables,
      int dimension,
      int terms,
      Evaluator evaluator,
      Supplier<@Nullable FormulaResiduals> squares) {
    this.squares = squares;
    this.value = value;
    this.variables = variables;
    this.dimension = dimension;
    this.evaluator = evaluator;
    this.terms = terms;
    for (Node variable : variables) {
      directions.add(Leaf.variable(variable.shape(), Level.DIRECTION));
    }
    pointSlots = evaluator.declare(variables);
    directionSlots = evaluator.declare(directions);
    List<Node> outputs = new ArrayList<>(List.of(value));
    outputs.addAll(Derivatives.gradient(value, variables, (node, share) -> {}));
    firstOrder = new Interner().intern(outputs);
    whitening = Whitening.of(evaluator.engine(), value, variables, terms);
    Traits plain = FormulaTraits.of(firstOrder, terms, dimension, evaluator.engine());
    traits =
        whitening == null
            ? plain
            : plain.withMatrices(Traits.NEVER, whitening.cost(plain.productCost()));
  }

  @Override
  public int dimension() {
    return dimension;
  }

  @Override
  public Kind kind() {
    return terms > 1 ? Kind.FINITE_SUM : Kind.DETERMINISTIC;
  }

  @Override
  public long terms() {
    return terms;
  }

  @Override
  public Traits traits() {
    return traits;
  }

  @Override
  public double value(Batch batch, double[] x) {
    if (valueProgram == null) {
      valueProgram = evaluator.compile(List.of(value));
    }
    run(valueProgram, batch, x);
    evaluator.read(valueProgram, 0, number);
    return number[0];
  }

  @Override
  public double evaluate(Batch batch, double[] x, double[] gradient) {
    if (gradientProgram == null) {
      gradientProgram = evaluator.compile(firstOrder);
    }
    run(gradientProgram, batch, x);
    evaluator.read(gradientProgram, 1, gradient);
    evaluator.read(gradientProgram, 0, number);
    return number[0];
  }

  @Override
  public void gradientDifference(Batch batch, double[] x, double[] y, double[] out) {
    spare = spare.length == 0 ? new double[dimension] : spare;
    evaluate(batch, x, out);
    evaluate(batch, y, spare);
    Vectors.axpy(-1, spare, out);
  }

  @Override
  public boolean hasExactHessian() {
    return true;
  }

  @Override
  public void hessianProduct(Batch batch, double[] x, double[] v, double[] out) {
    if (productProgram == null) {
      productProgram = evaluator.compile(secondOrder());
    }
    evaluator.write(v, directionSlots);
    run(productProgram, batch, x);
    evaluator.read(productProgram, 0, out);
  }

  @Override
  public Hessian hessianAt(Batch batch, double[] x) {
    return batch.isAll() ? new FullHessian(x) : Oracle.super.hessianAt(batch, x);
  }

  @Override
  public @Nullable Preconditioner preconditioner(double[] x, double shift, long seed) {
    return whitening == null ? null : whitening.at(this, x, shift, seed);
  }

  @Override
  public @Nullable Residuals residuals() {
    residuals = residuals == null ? squares.get() : residuals;
    return residuals;
  }

  private List<Node> secondOrder() {
    return Derivatives.along(firstOrder.subList(1, firstOrder.size()), variables, directions);
  }

  private void run(Program program, Batch batch, double[] x) {
    evaluator.write(x, pointSlots);
    evaluator.run(program, batch);
  }

  @Override
  public @Nullable String whyNotFinite(double[] x) {
    return NonFinite.explain(value, variables, evaluator, program -> run(program, Batch.ALL, x));
  }

  @Override
  public void close() {
    evaluator.close();
    if (residuals != null) {
      residuals.close();
    }
    if (whitening != null) {
      whitening.close();
    }
  }

  /** Computes once what its products share. */
  private final class FullHessian implements Hessian {
    private final double[] x;

    FullHessian(double[] x) {
      this.x = x;
    }

    @Override
    public int dimension() {
      return dimension;
    }

    @Override
    public void multiply(double[] v, double[] out) {
      if (splitProduct == null) {
        splitProduct = evaluator.split(secondOrder());
      }
      if (prepared != this) {
        prepared = null;
        run(splitProduct.atPoint(), Batch.ALL, x);
        prepared = this;
      }
      evaluator.write(v, directionSlots);
      run(splitProduct.alongDirection(), Batch.ALL, x);
      evaluator.read(splitProduct.alongDirection(), 0, out);
    }
  }
}
