package org.unsaddle.curvature.internal.eigen;

import org.unsaddle.curvature.Eigenpair;
import org.unsaddle.curvature.internal.Ritz;
import org.unsaddle.curvature.internal.finder.Finders;
import org.unsaddle.linalg.Backend;
import org.unsaddle.linalg.internal.Engine;
import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.linalg.internal.rows.RowMatrix;
import org.unsaddle.problem.SymmetricOperator;
import org.unsaddle.problem.internal.Require;

/** Finds the smallest eigenpair of a matrix or an operator by the method that is asked for. */
public final class SmallestEigenpair {
  private static final String LANCZOS = "lanczos";
  private static final String SHIFT_INVERT = "shift-invert";

  /** A matrix with more rows than this, and a third of its entries set, is worth a back end. */
  private static final int SMALLEST_DENSE = 400;

  private static final int OPENING_STEPS = 12;
  private static final double ASYMMETRY = 1e-6;

  /** The default factors unless that costs more multiply-adds than this and as many products. */
  private static final double CHEAP_FACTOR = 5e9;

  private static final double PRODUCTS_A_FACTOR = 5000;

  /** Without a budget from the user, a search ends after about this many multiply-adds. */
  private static final double DEFAULT_WORK = 2e10;

  private static final double FEWEST_PRODUCTS = 20_000;

  private final Request request;
  private final Budget budget;
  private final Engine engine;
  private Bracket bracket;
  private String method;

  private SmallestEigenpair(
      SymmetricOperator matrix, Request request, Budget budget, Engine engine) {
    this.request = request;
    this.budget = budget;
    this.engine = engine;
    bracket = new Bracket(matrix, request, budget, engine);
    method = request.method() == null ? LANCZOS : Finders.named(request.method()).name();
  }

  /** Of stored rows, which must be square, finite and symmetric. */
  public static Eigenpair of(RowMatrix rows, Request request) {
    Budget budget = new Budget(request);
    EntryStatistics statistics = EntryStatistics.of(rows);
    long n = rows.rows();
    boolean dense =
        n > SMALLEST_DENSE && n <= DenseSymmetric.LARGEST && 3 * statistics.nonZeros() > n * n;
    try (Engine engine = open(request, dense)) {
      StoredMatrix matrix =
          dense
              ? DenseSymmetric.of(rows, statistics, engine)
              : new SparseSymmetric(rows, statistics);
      return new SmallestEigenpair(matrix, request, budget, engine).answer();
    }
  }

  /** Of an operator, which is checked for symmetry on one pair of random vectors. */
  public static Eigenpair of(SymmetricOperator operator, Request request) {
    Require.atLeast("dimension", operator.dimension(), 1);
    Budget budget = new Budget(request);
    boolean dense = isFormed(operator, request) && operator.dimension() > SMALLEST_DENSE;
    try (Engine engine = open(request, dense)) {
      return new SmallestEigenpair(operator, request, budget, engine).answer();
    }
  }

  /** Only dense algebra repays the time that loading native libraries takes. */
  private static Engine open(Request request, boolean dense) {
    boolean plain = request.backend() == Backend.AUTO && !dense;
    return Engine.open(plain ? Backend.JAVA : request.backend(), request.threads());
  }

  private static boolean isFormed(SymmetricOperator operator, Request request) {
    return SHIFT_INVERT.equals(request.method())
        && operator.dimension() <= LanczosSearch.LARGEST_ORTHOGONAL;
  }

  private Eigenpair answer() {
    String reason = "";
    try {
      search();
    } catch (Budget.Stop stop) {
      reason = String.valueOf(stop.getMessage());
    }
    StoredMatrix stored = bracket.stored();
    double unit = stored == null ? 1 : stored.unit();
    return new EigenResult(
        unit * bracket.value() + 0.0,
        withPositivePeak(bracket.vector()),
        unit * bracket.residual(),
        bracket.isConverged(),
        bracket.failureProbability(),
        budget.products(),
        method,
        reason,
        engine.backend(),
        budget.seconds());
  }

  private void search() {
    if (bracket.stored() == null) {
      requireSymmetric();
      if (isFormed(bracket, request)) {
        bracket = new Bracket(DenseSymmetric.of(bracket, engine), request, budget, engine);
      }
    }
    StoredMatrix stored = bracket.stored();
    double n = bracket.dimension();
    double cost = (stored == null ? 10 * n : stored.productCost()) + 5 * n + 1000;
    boolean krylov = method.equals(LANCZOS) || method.equals(SHIFT_INVERT);
    budget.limitByDefault(Math.max(DEFAULT_WORK / cost, FEWEST_PRODUCTS + (krylov ? 20 * n : 0)));
    double top = open(krylov);
    if (bracket.isConverged()) {
      return;
    }
    if (stored != null && (request.method() == null || method.equals(SHIFT_INVERT))) {
      double affordable = Math.max(CHEAP_FACTOR, PRODUCTS_A_FACTOR * cost);
      ShiftedFactor factor =
          stored instanceof SparseSymmetric sparse
              ? SparseCholesky.analyse(
                  sparse, budget, request.method() == null ? affordable : Double.MAX_VALUE)
              : ((DenseSymmetric) stored).analyse(budget);
      if (factor != null) {
        method = SHIFT_INVERT;
        FactoredSearch.run(bracket, factor);
        return;
      }
    }
    switch (method) {
      case LANCZOS -> LanczosSearch.run(bracket);
      case SHIFT_INVERT -> IterativeSearch.invert(bracket);
      case "neon-plus" -> IterativeSearch.run(bracket, top, IterativeSearch::momentum);
      case "neon2" -> IterativeSearch.run(bracket, top, IterativeSearch::chebyshev);
      // With one exact matrix there is nothing to sample, so Oja and NEON are the power method.
      default -> IterativeSearch.run(bracket, top, IterativeSearch::power);
    }
  }

  /**
   * Sizes up the spectrum, and returns an estimate of its top. Only Krylov methods may start from
   * what that finds; the others start at random.
   */
  private double open(boolean krylov) {
    bracket.offer(bracket.randomUnit());
    OrthogonalLanczos lanczos = new OrthogonalLanczos(bracket, bracket.randomUnit());
    lanczos.advance(OPENING_STEPS);
    Ritz top = lanczos.highest();
    bracket.noteRitzValue(top.value());
    StoredMatrix stored = bracket.stored();
    if (krylov) {
      bracket.offer(lanczos.vector(lanczos.lowest()));
      if (stored != null) {
        bracket.offer(lowestCoordinate(stored.diagonal()));
      }
    }
    return top.value() + top.residual();
  }

  private void requireSymmetric() {
    double[] u = bracket.randomUnit();
    double[] v = bracket.randomUnit();
    double[] au = new double[u.length];
    double[] av = new double[u.length];
    bracket.multiply(u, au);
    bracket.multiply(v, av);
    double one = Vectors.dot(v, au);
    double other = Vectors.dot(u, av);
    double typical = (Vectors.norm(au) + Vectors.norm(av)) / Math.sqrt(u.length);
    if (Math.abs(one - other) > ASYMMETRY * typical) {
      throw new IllegalArgumentException(
          "the operator is not symmetric: for two random vectors, v'Au is "
              + one
              + " but u'Av is "
              + other);
    }
  }

  private static double[] lowestCoordinate(double[] diagonal) {
    int lowest = 0;
    for (int j = 1; j < diagonal.length; j++) {
      lowest = diagonal[j] < diagonal[lowest] ? j : lowest;
    }
    double[] unit = new double[diagonal.length];
    unit[lowest] = 1;
    return unit;
  }

  private static double[] withPositivePeak(double[] vector) {
    double peak = 0;
    for (double entry : vector) {
      peak = Math.abs(entry) > Math.abs(peak) ? entry : peak;
    }
    double[] signed = vector.clone();
    Vectors.scale(Math.copySign(1, peak), signed);
    return signed;
  }
}
