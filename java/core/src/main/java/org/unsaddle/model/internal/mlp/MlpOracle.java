package org.unsaddle.model.internal.mlp;

import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.unsaddle.linalg.Backend;
import org.unsaddle.linalg.internal.Vectors;
import org.unsaddle.linalg.internal.threads.Task;
import org.unsaddle.model.internal.Costs;
import org.unsaddle.model.internal.ModelOracle;
import org.unsaddle.model.internal.Ridge;
import org.unsaddle.problem.internal.AdamState;
import org.unsaddle.problem.internal.Batch;
import org.unsaddle.problem.internal.Hessian;
import org.unsaddle.problem.internal.Preconditioner;
import org.unsaddle.problem.internal.Structure;
import org.unsaddle.problem.internal.Traits;

/** The mean cross-entropy of a network plus the penalty, a block of rows at a time. */
final class MlpOracle extends ModelOracle {
  /** A Hessian keeps the signals of its rows if they have at most this many units in all. */
  private static final int KEPT_UNITS = 1 << 20;

  private static final int LARGEST_FORMED = 1000;
  private static final int STEP_ROWS = 128;

  /** With fewer steps in an epoch, full passes get further. */
  private static final int LEAST_STEPS = 32;

  private static final Signals[] NOT_KEPT = {};

  private enum Work {
    VALUE,
    GRADIENT,
    KEEP,
    PRODUCT
  }

  private final Network network;
  private final int[] labels;
  private final Ridge ridge;
  private final LayerWeights point;
  private final LaneSums sums;
  private final @Nullable Propagation[] workers;
  private final Task task = this::runLane;
  private @Nullable LayerWeights direction;
  private @Nullable InputWhitening whitening;
  private double[] other = {};
  private double[] losses = {};

  // The pass under way.
  private Work work = Work.VALUE;
  private int @Nullable [] rows;
  private int count;
  private int lanes;
  private int blocks;
  private Signals[] kept = NOT_KEPT;

  MlpOracle(Network network, int[] labels, double l2) {
    super(labels.length, network.dimension());
    this.network = network;
    this.labels = labels;
    ridge = new Ridge(network.engine(), l2, dimension());
    point = new LayerWeights(network);
    sums = new LaneSums(network);
    workers = new Propagation[network.engine().threads()];
  }

  @Override
  public double evaluate(Batch batch, double[] x, double[] gradient) {
    return run(Work.GRADIENT, batch, x, NOT_KEPT) + sums.total(1.0 / count, ridge, x, gradient);
  }

  @Override
  public double value(Batch batch, double[] x) {
    return run(Work.VALUE, batch, x, NOT_KEPT) + ridge.value(x);
  }

  @Override
  public void gradientDifference(Batch batch, double[] x, double[] y, double[] out) {
    if (other.length == 0) {
      other = new double[dimension()];
    }
    evaluate(batch, x, out);
    evaluate(batch, y, other);
    Vectors.axpy(-1, other, out);
  }

  @Override
  public void hessianProduct(Batch batch, double[] x, double[] v, double[] out) {
    product(batch, x, NOT_KEPT, v, out);
  }

  @Override
  public Hessian hessianAt(Batch batch, double[] x) {
    if ((long) count(batch) * network.shape().units() > KEPT_UNITS) {
      return super.hessianAt(batch, x);
    }
    plan(batch);
    Signals[] signals = new Signals[blocks];
    Arrays.setAll(signals, block -> new Signals(network, edge(block + 1) - edge(block)));
    run(Work.KEEP, batch, x, signals);
    return new Hessian() {
      @Override
      public int dimension() {
        return x.length;
      }

      @Override
      public void multiply(double[] v, double[] out) {
        product(batch, x, signals, v, out);
      }

      @Override
      public void close() {
        Arrays.stream(signals).forEach(Signals::close);
      }
    };
  }

  private void product(Batch batch, double[] x, Signals[] signals, double[] v, double[] out) {
    if (direction == null) {
      direction = new LayerWeights(network);
    }
    direction.load(v);
    run(Work.PRODUCT, batch, x, signals);
    sums.total(1.0 / count, ridge, v, out);
  }

  /** Returns the mean loss. */
  private double run(Work kind, Batch batch, double[] x, Signals[] signals) {
    plan(batch);
    work = kind;
    kept = signals;
    point.load(x);
    if (kind == Work.GRADIENT || kind == Work.PRODUCT) {
      sums.use(lanes);
    }
    if (losses.length < lanes) {
      losses = new double[lanes];
    }
    network.engine().parallel(lanes, task);
    double loss = 0;
    for (int lane = 0; lane < lanes; lane++) {
      loss += losses[lane];
    }
    return loss / count;
  }

  /** Cuts the batch into lanes with equally many blocks, none of them empty. */
  private void plan(Batch batch) {
    rows = indices(batch);
    count = count(batch);
    lanes = sums.lanesFor(count);
    int laneRows = (count - 1) / lanes + 1;
    blocks = (int) Math.min(count, (long) lanes * ((laneRows - 1) / network.blockRows() + 1));
  }

  private int edge(int block) {
    return (int) ((long) count * block / blocks);
  }

  private void runLane(int lane, int worker) {
    Propagation pass = workers[worker];
    if (pass == null) {
      pass = new Propagation(network);
      workers[worker] = pass;
    }
    int first = (int) ((long) blocks * lane / lanes);
    int end = (int) ((long) blocks * (lane + 1) / lanes);
    double loss = 0;
    for (int block = first; block < end; block++) {
      loss += runBlock(pass, block, lane, block == first ? 0 : 1);
    }
    losses[lane] = loss;
  }

  private double runBlock(Propagation pass, int block, int lane, int keep) {
    pass.input.select(rows, edge(block), edge(block + 1) - edge(block));
    Signals signals = kept.length == 0 ? pass.scratch : kept[block];
    double loss = 0;
    if (work != Work.PRODUCT || kept.length == 0) {
      loss = pass.forward(point, signals, labels);
      if (work != Work.VALUE) {
        pass.backward(point, signals);
      }
    }
    if (work == Work.GRADIENT) {
      pass.addGradient(signals, keep, sums.lane(lane));
    } else if (work == Work.PRODUCT) {
      pass.addProduct(point, Objects.requireNonNull(direction), signals, keep, sums.lane(lane));
    }
    return loss;
  }

  @Override
  public @Nullable Preconditioner preconditioner(double[] x, double shift, long seed) {
    return whitening();
  }

  @Override
  public @Nullable AdamState adamState(double[] start) {
    InputWhitening inputs = network.engine().backend() == Backend.NATIVE ? whitening() : null;
    return inputs != null && inputs.spectrum().fitsFloats()
        ? new FloatAdamState(network, inputs, labels, ridge.l2(), traits().openingBatch(), start)
        : null;
  }

  private @Nullable InputWhitening whitening() {
    if (whitening == null && whitens()) {
      whitening = new InputWhitening(network);
    }
    return whitening;
  }

  /** Small networks do better with their formed Hessian, and sparse rows cost less than a solve. */
  private boolean whitens() {
    return dimension() > LARGEST_FORMED && !network.isSparse();
  }

  @Override
  public Structure structure() {
    return new ZeroWeights(network.rows(), network.shape());
  }

  @Override
  public Traits traits() {
    int n = labels.length;
    double row =
        2.5 * network.rowWork() * Traits.blocked(network.engine()) + 5.0 * network.shape().units();
    double pass = n * row + dimension();
    int smallest = Costs.smallestBatch(dimension(), row / 8, n);
    int step = Math.max(STEP_ROWS, smallest);
    boolean opens = n / step >= LEAST_STEPS;
    return Traits.of(pass, 1.5 * pass)
        .withMatrices(Traits.NEVER, whitens() ? InputWhitening.cost(network) : Traits.NEVER)
        .withBatches(
            smallest, opens ? Traits.Opening.STOCHASTIC : Traits.Opening.NONE, opens ? step : 0);
  }

  @Override
  public void close() {
    point.close();
    sums.close();
    if (whitening != null) {
      whitening.free();
    }
    if (direction != null) {
      direction.close();
    }
    for (Propagation pass : workers) {
      if (pass != null) {
        pass.close();
      }
    }
  }
}
