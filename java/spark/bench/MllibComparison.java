import java.util.Arrays;
import java.util.Locale;
import java.util.function.Supplier;
import org.apache.spark.ml.classification.LogisticRegression;
import org.apache.spark.ml.classification.LogisticRegressionModel;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.functions;
import org.unsaddle.Unsaddle;
import org.unsaddle.model.Loss;
import org.unsaddle.model.Model;
import org.unsaddle.solver.Result;
import org.unsaddle.spark.SparkRows;

/**
 * Fits one logistic regression with MLlib and with Unsaddle, in turn, on the same cached data set.
 * Both run at their default tolerances; our time includes packing the rows and the certificate.
 * Arguments: a LIBSVM file with two classes, and optionally the master and the number of repeats.
 */
public final class MllibComparison {
  private static final double L2 = 1e-4;

  private record Run(double[] x, int rounds, double seconds) {}

  private MllibComparison() {}

  public static void main(String[] args) {
    System.setProperty(
        "log4j2.configurationFile", "org/unsaddle/spark/internal/cli/log4j2.properties");
    SparkSession.Builder builder = SparkSession.builder().config("spark.ui.enabled", "false");
    String master = args.length > 1 ? args[1] : "local[2]";
    if (master.startsWith("local")) {
      builder.config("spark.driver.host", "127.0.0.1");
    }
    SparkSession spark = builder.master(master).getOrCreate();
    Dataset<Row> data =
        spark
            .read()
            .format("libsvm")
            .load(args[0])
            .withColumn("label", functions.expr("cast(label > 0 as double)"))
            .repartition(spark.sparkContext().defaultParallelism())
            .cache();
    data.count();
    int repeats = args.length > 2 ? Integer.parseInt(args[2]) : 5;
    Run[] ours = new Run[repeats + 1];
    Run[] theirs = new Run[repeats + 1];
    for (int i = 0; i <= repeats; i++) {
      // We go first, and so pay for warming up what the two share.
      ours[i] = timed(spark, "unsaddle-" + i, () -> unsaddle(data));
      theirs[i] = timed(spark, "mllib-" + i, () -> mllib(data));
    }
    System.out.println(
        "| Solver | Objective | Rounds | First run, s | Later runs, s: median (range) |");
    System.out.println("|---|---|---|---|---|");
    print("MLlib", theirs, data);
    print("Unsaddle", ours, data);
    spark.stop();
  }

  private static double[] unsaddle(Dataset<Row> data) {
    try (SparkRows rows = SparkRows.of(data)) {
      Model model = rows.classify().withLoss(Loss.LOGISTIC).withL2(L2);
      Result result = Unsaddle.minimize(model, model.start(0));
      if (!result.isCertified()) {
        throw new IllegalStateException(result.message());
      }
      return result.x();
    }
  }

  private static double[] mllib(Dataset<Row> data) {
    LogisticRegressionModel model =
        new LogisticRegression().setRegParam(L2).setStandardization(false).fit(data);
    double[] x = Arrays.copyOf(model.coefficients().toArray(), model.numFeatures() + 1);
    x[model.numFeatures()] = model.intercept();
    return x;
  }

  /** Rounds are counted as Spark's jobs, on both sides. */
  private static Run timed(SparkSession spark, String group, Supplier<double[]> fit) {
    spark.sparkContext().setJobGroup(group, group, false);
    long start = System.nanoTime();
    double[] x = fit.get();
    double seconds = (System.nanoTime() - start) / 1e9;
    spark.sparkContext().clearJobGroup();
    return new Run(
        x, spark.sparkContext().statusTracker().getJobIdsForGroup(group).length, seconds);
  }

  private static void print(String name, Run[] runs, Dataset<Row> data) {
    double[] later = Arrays.stream(runs).skip(1).mapToDouble(Run::seconds).sorted().toArray();
    try (SparkRows rows = SparkRows.of(data)) {
      Model model = rows.classify().withLoss(Loss.LOGISTIC).withL2(L2);
      System.out.printf(
          Locale.ROOT,
          "| %s | %.10f | %d | %.2f | %.2f (%.2f to %.2f) |%n",
          name,
          Unsaddle.certify(model, runs[0].x()).value(),
          runs[0].rounds(),
          runs[0].seconds(),
          later[later.length / 2],
          later[0],
          later[later.length - 1]);
    }
  }
}
