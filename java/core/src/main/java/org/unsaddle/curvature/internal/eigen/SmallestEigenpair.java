package org.unsaddle.curvature.internal.eigen;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.unsaddle.curvature.Eigenpair;
import org.unsaddle.curvature.internal.RestartedLanczos;
import org.unsaddle.curvature.internal.Ritz;
import org.unsaddle.curvature.internal.finder.Finders;
import org.unsaddle.linalg.Backend;
import org.unsaddle.linalg.internal.Engine;
import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.linalg.internal.memory.MemoryBudget;
import org.unsaddle.linalg.internal.rows.RowMatrix;
import org.unsaddle.problem.SymmetricOperator;
import org.unsaddle.problem.internal.Require;

/** Finds the smallest eigenpairs of a matrix or an operator by the method that is asked for. */
public final class SmallestEigenpair {
  private static final String LANCZOS = "lanczos";
  private static final String SHIFT_INVERT = "shift-invert";

  /** A matrix with more rows than this, and a third of its entries set, is worth a back end. */
  private static final int SMALLEST_DENSE = 400;

  /**
   * So is a sparse one whose products and vectors' work, once for each pair, are more than this.
   */
  private static final double LARGEST_PLAIN = 1.5e6;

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
  private @Nullable SubspaceSearch several;

  private SmallestEigenpair(
      SymmetricOperator matrix, Request request, Budget budget, Engine engine) {
    this.request = request;
    this.budget = budget;
    this.engine = engine;
    bracket = new Bracket(matrix, request, budget, engine);
    method = request.method() == null ? LANCZOS : Finders.named(request.method()).name();
    if (request.count() != 1) {
      requireRoomForSeveral();
    }
  }

  private void requireRoomForSeveral() {
    int n = bracket.dimension();
    int count = request.count();
    if (count < 1 || count > n) {
      throw new IllegalArgumentException(
          "the count of eigenpairs must be from 1 to " + n + ", the number of rows, not " + count);
    }
    if (!isKrylov()) {
      throw new IllegalArgumentException(
          method + " finds one eigenpair; for " + count + ", use lanczos or shift-invert");
    }
    double basis = RestartedLanczos.basisSize(count, n);
    if (16 * (basis + 2.0 * count) * n > MemoryBudget.heap()) {
      throw new IllegalArgumentException(
          "a search for "
              + count
              + " eigenvectors of "
              + n
              + " entries does not fit in the Java heap");
    }
  }

  private boolean isKrylov() {
    return method.equals(LANCZOS) || method.equals(SHIFT_INVERT);
  }

  /** Of stored rows, which must be square, finite and symmetric. */
  public static List<Eigenpair> of(RowMatrix rows, Request request) {
    Budget budget = new Budget(request);
    EntryStatistics statistics = EntryStatistics.of(rows);
    long n = rows.rows();
    boolean dense =
        n > SMALLEST_DENSE && n <= DenseSymmetric.LARGEST && 3 * statistics.nonZeros() > n * n;
    double work = request.count() * (statistics.nonZeros() + 10.0 * n);
    try (Engine engine = open(request, dense || work > LARGEST_PLAIN)) {
      StoredMatrix matrix =
          dense
              ? DenseSymmetric.of(rows, statistics, engine)
              : new SparseSymmetric(rows, statistics, engine);
      return new SmallestEigenpair(matrix, request, budget, engine).answer();
    }
  }

  /** Of an operator, which is checked for symmetry on one pair of random vectors. */
  public static List<Eigenpair> of(SymmetricOperator operator, Request request) {
    Require.atLeast("dimension", operator.dimension(), 1);
    Budget budget = new Budget(request);
    boolean dense = isFormed(operator, request) && operator.dimension() > SMALLEST_DENSE;
    try (Engine engine = open(request, dense)) {
      return new SmallestEigenpair(operator, request, budget, engine).answer();
    }
  }

  /** Only a large problem repays the time that loading native libraries takes. */
  private static Engine open(Request request, boolean large) {
    boolean plain = request.backend() == Backend.AUTO && !large;
    return Engine.open(plain ? Backend.JAVA : request.backend(), request.threads());
  }

  private static boolean isFormed(SymmetricOperator operator, Request request) {
    return SHIFT_INVERT.equals(request.method())
        && operator.dimension() <= LanczosSearch.LARGEST_ORTHOGONAL;
  }

  private List<Eigenpair> answer() {
    String reason = "";
    try {
      search();
    } catch (Budget.Stop stop) {
      reason = String.valueOf(stop.getMessage());
    }
    StoredMatrix stored = bracket.stored();
    double unit = stored == null ? 1 : stored.unit();
    List<Estimate> found = new ArrayList<>();
    for (Estimate estimate : estimates()) {
      found.add(
          new Estimate(
              unit * estimate.value() + 0.0,
              withPositivePeak(estimate.vector()),
              unit * estimate.residual()));
    }
    boolean converged =
        several != null ? several.isConverged() : request.count() == 1 && bracket.isConverged();
    double failureProbability =
        several == null
            ? bracket.failureProbability()
            : converged && !several.isCertain() ? request.failureProbability() : 0;
    String message =
        converged ? Wording.converged(found, failureProbability) : Wording.stopped(found, reason);
    List<Eigenpair> pairs = new ArrayList<>();
    double seconds = budget.seconds();
    for (Estimate estimate : found) {
      pairs.add(
          new EigenResult(
              estimate.value(),
              estimate.vector(),
              estimate.residual(),
              converged,
              failureProbability,
              budget.products(),
              several == null ? method : several.isInverted() ? SHIFT_INVERT : LANCZOS,
              message,
              engine.backend(),
              seconds));
    }
    return List.copyOf(pairs);
  }

  private List<Estimate> estimates() {
    if (several != null && !several.estimates().isEmpty()) {
      return several.estimates();
    }
    List<Estimate> known = new ArrayList<>();
    known.add(new Estimate(bracket.value(), bracket.vector(), bracket.residual()));
    while (known.size() < request.count()) {
      known.add(new Estimate(Double.NaN, bracket.randomUnit(), Double.NaN));
    }
    return known;
  }

  private void search() {
    if (bracket.stored() == null) {
      requireSymmetric();
      if (isFormed(bracket, request)) {
        bracket = new Bracket(DenseSymmetric.of(bracket, engine), request, budget, engine);
      }
    }
    double cost = bracket.productCost();
    double fewest = FEWEST_PRODUCTS + (isKrylov() ? 20.0 * bracket.dimension() : 0);
    budget.limitByDefault(request.count() * Math.max(DEFAULT_WORK / cost, fewest));
    double top = open(isKrylov());
    if (request.count() > 1) {
      several = new SubspaceSearch(bracket, request.count());
      // The zero matrix has no tolerance, and so no room for a shift.
      several.run(this::analyse, method.equals(SHIFT_INVERT) && bracket.tolerance(0) > 0);
      return;
    }
    if (bracket.isConverged()) {
      return;
    }
    ShiftedFactor factor = analyse();
    if (factor != null) {
      method = SHIFT_INVERT;
      FactoredSearch.run(bracket, factor);
      return;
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

  /** Prepares a factor, if the method may use one and it is affordable. */
  private @Nullable ShiftedFactor analyse() {
    StoredMatrix stored = bracket.stored();
    if (stored == null || (request.method() != null && !method.equals(SHIFT_INVERT))) {
      return null;
    }
    double affordable =
        request.count() * Math.max(CHEAP_FACTOR, PRODUCTS_A_FACTOR * bracket.productCost());
    return stored instanceof SparseSymmetric sparse
        ? SparseCholesky.analyse(
            sparse, budget, request.method() == null ? affordable : Double.MAX_VALUE)
        : ((DenseSymmetric) stored).analyse(budget);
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
