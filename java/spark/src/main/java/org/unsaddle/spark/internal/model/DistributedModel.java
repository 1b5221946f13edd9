package org.unsaddle.spark.internal.model;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.unsaddle.data.Dataset;
import org.unsaddle.data.Labels;
import org.unsaddle.data.Rows;
import org.unsaddle.data.internal.RowsAccess;
import org.unsaddle.linalg.internal.Engine;
import org.unsaddle.model.Activation;
import org.unsaddle.model.Loss;
import org.unsaddle.model.Model;
import org.unsaddle.model.Predictor;
import org.unsaddle.model.internal.Classes;
import org.unsaddle.model.internal.Starts;
import org.unsaddle.model.internal.catalog.ModelTable;
import org.unsaddle.model.internal.linear.LeastDeviations;
import org.unsaddle.model.internal.linear.LinearLoss;
import org.unsaddle.model.internal.linear.LinearModel;
import org.unsaddle.model.internal.linear.SoftmaxLayout;
import org.unsaddle.model.internal.pca.PcaOracle;
import org.unsaddle.model.internal.pca.PcaPredictor;
import org.unsaddle.problem.internal.Oracle;
import org.unsaddle.problem.internal.OracleSource;
import org.unsaddle.problem.internal.Require;
import org.unsaddle.spark.internal.rows.DataSizes;
import org.unsaddle.spark.internal.rows.PartitionSummary;
import org.unsaddle.spark.internal.rows.Shards;

/**
 * A model on distributed rows. Options, their checks and predictors are those of a stand-in: the
 * local model on empty rows of the same width, two for each class. Starts and warnings are the
 * local model's too, on a sample that one executor gathers.
 */
public final class DistributedModel implements Model, OracleSource {
  /** The models that run on Spark. */
  public static final List<String> NAMES = List.of("classify", "regress", "pca");

  /** The most entries in a sample that one executor gathers. */
  private static final double MOST_ENTRIES = 1e7;

  private final Shards shards;
  private final Model standIn;
  private final List<String> positive;

  private DistributedModel(Shards shards, Model standIn, List<String> positive) {
    this.shards = shards;
    this.standIn = standIn;
    this.positive = positive;
  }

  /** One of the {@link #NAMES}, with its default options. */
  public static Model of(String name, Shards shards) {
    Labels labels = name.equals("pca") ? Labels.of(new int[1]) : twice(classes(name, shards));
    Rows empty =
        Rows.sparse(
            shards.sizes().columns(), new int[labels.size() + 1], new int[0], new double[0]);
    return new DistributedModel(
        shards, ModelTable.named(name).on(Dataset.of(empty, labels)), List.of());
  }

  /** The local model would not believe in many classes of one row each. */
  private static Labels twice(List<String> classes) {
    return Labels.of(Stream.concat(classes.stream(), classes.stream()).toList());
  }

  private static List<String> classes(String name, Shards shards) {
    Labels labels = shards.someLabels();
    if (labels.size() == 0) {
      throw new IllegalArgumentException(name + " needs a label for each row; the data has none.");
    }
    if (name.equals("regress") && !labels.isNumeric()) {
      throw new IllegalArgumentException(
          "regress needs numbers for labels, but they are " + Classes.list(labels.classes()) + ".");
    }
    if (name.equals("classify")
        && shards.summaries().stream().anyMatch(PartitionSummary::hasManyLabels)) {
      throw new IllegalArgumentException(
          "classify predicts classes, but there are over "
              + PartitionSummary.MOST_CLASSES
              + " different labels; use regress for measurements.");
    }
    return labels.classes();
  }

  @Override
  public Oracle open(Engine engine) {
    int dimension = dimension();
    ModelSpec spec = ModelSpec.of(standIn);
    if (spec.isPca()) {
      DistributedCovariance covariance = new DistributedCovariance(shards, engine, spec.rank());
      return new PcaOracle(engine, covariance, spec.rank(), spec.l2());
    }
    if (spec.isSoftmax()) {
      SoftmaxTerms terms = new SoftmaxTerms(layout(spec), shards.someLabels().classes());
      return new DistributedLinearOracle(shards, terms, spec.l2(), engine);
    }
    List<String> chosen = List.of();
    if (spec.isClassifier()) {
      List<String> classes = shards.someLabels().classes();
      chosen = Classes.withSign(classes, Classes.signs(classes, positive), 1);
    }
    LinearLoss loss = LinearLoss.of(spec.loss());
    LinearTerms terms = new LinearTerms(loss, spec.scale(), spec.intercept(), chosen, dimension);
    return new DistributedLinearOracle(shards, terms, spec.l2(), engine);
  }

  private SoftmaxLayout layout(ModelSpec spec) {
    return new SoftmaxLayout(
        shards.someLabels().classes().size(), shards.sizes().columns(), spec.intercept());
  }

  @Override
  public int dimension() {
    return standIn.dimension();
  }

  @Override
  public String name() {
    return standIn.name();
  }

  @Override
  public Map<String, String> options() {
    return standIn.options();
  }

  @Override
  public String description() {
    return standIn.description();
  }

  @Override
  public double[] start(long seed) {
    ModelSpec spec = ModelSpec.of(standIn);
    if (spec.isPca()) {
      return randomStart(seed);
    }
    if (spec.isClassifier() || spec.isConvex()) {
      return standIn.start(seed);
    }
    DataSizes sizes = shards.sizes();
    double row = Math.max(1, (double) sizes.entries() / sizes.rows());
    double entries =
        Math.max(
            LeastDeviations.SAMPLED_ENTRIES, row * LeastDeviations.ROWS_PER_UNKNOWN * dimension());
    long rows = (long) Math.ceil(Math.min(entries, MOST_ENTRIES) / row);
    return shards.onSample(rows, sample -> spec.on(sample).start(seed));
  }

  @Override
  public double[] randomStart(long seed) {
    dimension();
    ModelSpec spec = ModelSpec.of(standIn);
    if (spec.isSoftmax()) {
      SoftmaxLayout layout = layout(spec);
      return shards.onSample(
          inspected(),
          sample -> {
            double norm = Math.sqrt(Starts.squaredRowNorm(RowsAccess.matrix(sample.rows())));
            return Starts.normal(seed, layout.dimension(), layout.weights(), 1 / norm);
          });
    }
    return shards.onSample(inspected(), sample -> spec.on(sample).randomStart(seed));
  }

  @Override
  public List<String> warnings(double[] x) {
    double[] point = Require.point("the point", x, dimension());
    ModelSpec spec = ModelSpec.of(standIn);
    if (spec.isPca() || spec.isConvex()) {
      return List.of();
    }
    return List.of(
        shards.onSample(
            inspected(), sample -> spec.on(sample).warnings(point).toArray(new String[0])));
  }

  private long inspected() {
    DataSizes sizes = shards.sizes();
    double affordable = MOST_ENTRIES * sizes.rows() / Math.max(1, sizes.entries());
    return (long) Math.max(2, Math.min(LinearModel.INSPECTED_ROWS, affordable));
  }

  @Override
  public Predictor predictor(double[] x) {
    ModelSpec spec = ModelSpec.of(standIn);
    return spec.isPca()
        ? new PcaPredictor(Require.point("the point", x, dimension()), shards.means(), spec.l2())
        : standIn.predictor(x);
  }

  @Override
  public Model withL2(double l2) {
    return with(standIn.withL2(l2));
  }

  @Override
  public Model withIntercept(boolean intercept) {
    return with(standIn.withIntercept(intercept));
  }

  @Override
  public Model withLoss(Loss loss) {
    return with(standIn.withLoss(loss));
  }

  @Override
  public Model withPositive(String... labels) {
    return new DistributedModel(shards, standIn.withPositive(labels), List.of(labels));
  }

  @Override
  public Model withScale(double scale) {
    return with(standIn.withScale(scale));
  }

  @Override
  public Model withRank(int rank) {
    return with(standIn.withRank(rank));
  }

  @Override
  public Model withHidden(int... widths) {
    return with(standIn.withHidden(widths));
  }

  @Override
  public Model withActivation(Activation activation) {
    return with(standIn.withActivation(activation));
  }

  private Model with(Model changed) {
    return new DistributedModel(shards, changed, positive);
  }

  @Override
  public String toString() {
    return name();
  }
}
