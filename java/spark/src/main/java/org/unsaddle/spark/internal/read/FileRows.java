package org.unsaddle.spark.internal.read;

import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Objects;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.util.SerializableConfiguration;
import org.unsaddle.data.internal.DecimalParser;
import org.unsaddle.io.Format;
import org.unsaddle.io.InputException;
import org.unsaddle.io.Missing;
import org.unsaddle.io.internal.LayoutJson;
import org.unsaddle.io.internal.ReadSettings;
import org.unsaddle.io.internal.RowLayout;
import org.unsaddle.io.internal.Scaling;
import org.unsaddle.io.internal.Source;
import org.unsaddle.io.internal.TableLayout;
import org.unsaddle.io.internal.Words;
import org.unsaddle.io.internal.reader.FormatDetector;
import org.unsaddle.spark.internal.rows.PartitionSummary;
import org.unsaddle.spark.internal.rows.Shard;
import org.unsaddle.spark.internal.rows.Shards;

/**
 * Rows read from files by the executors. The driver lists the files, and looks at the head of one.
 *
 * @param layout what was learnt in reading them
 */
public record FileRows(Shards shards, RowLayout layout) {
  private static final long PARTITION_BYTES = 128L << 20;

  /** Each reader of a file that cannot be split reads all of it, so they are few by default. */
  private static final int MOST_READERS = 8;

  /**
   * Reads a file, a folder or a pattern.
   *
   * @param partitions 0 for a default
   */
  public static FileRows read(
      JavaSparkContext spark, String name, ReadSettings settings, int partitions) {
    Configuration hadoop = spark.hadoopConfiguration();
    List<DataFile> files = DataFile.list(name, hadoop);
    Syntax syntax = Syntax.of(settings, format(name, files, settings, hadoop));
    requireHonoured(name, syntax, files.size());
    List<List<Piece>> pieces = plan(spark, files, syntax, partitions);
    JavaRDD<Shard> packed =
        spark
            .parallelize(pieces, pieces.size())
            .map(new PieceReader(syntax, spark.broadcast(new SerializableConfiguration(hadoop))));
    Shards shards =
        Shards.load(packed, settings.backend, summaries -> judge(name, syntax, summaries));
    shards.summaries().stream()
        .flatMap(part -> part.warnings().stream())
        .distinct()
        .forEach(settings.warnings);
    RowLayout layout =
        syntax.streams()
            ? new RowLayout(shards.sizes().columns(), shards.sizes().base(), null, null)
            : layouts(shards.summaries()).get(0);
    if (!settings.standardize) {
      return new FileRows(shards, layout);
    }
    Scaling scaling =
        ColumnScales.learn(
            shards, settings.backend, warning -> settings.warnings.accept(name + ": " + warning));
    return new FileRows(
        shards.standardized(scaling.centres(), scaling.scales()),
        new RowLayout(layout.columns(), layout.indexBase(), layout.table(), scaling));
  }

  private static Format format(
      String name, List<DataFile> files, ReadSettings settings, Configuration hadoop) {
    ReadSettings quiet = settings.copy();
    quiet.warnings = warning -> {};
    quiet.progress = fraction -> {};
    for (DataFile file : files) {
      try (InputStream in = file.open(hadoop)) {
        return Source.read(file.name(), in, file.size(), quiet, FormatDetector::detect);
      } catch (InputException error) {
        if (!PieceReader.saysEmpty(error)) {
          throw error;
        }
      } catch (IOException error) {
        throw DataFile.unreadable(file.name(), error);
      }
    }
    throw new InputException(name, 0, "it is empty: there are no rows");
  }

  private static void requireHonoured(String name, Syntax syntax, int files) {
    if (files > 1 && (syntax.labels() != null || syntax.missing() == Missing.MEAN)) {
      throw new InputException(
          name,
          0,
          "--labels and --missing mean need one file, and this is " + Words.count(files, "file"));
    }
    boolean namesColumns =
        syntax.target() != null
            || !syntax.textColumns().isEmpty()
            || !syntax.ignoredColumns().isEmpty();
    if (syntax.streams() && namesColumns) {
      throw new InputException(
          name,
          0,
          "--target, --text-columns and --ignore-columns are for tables, and this is LIBSVM");
    }
  }

  private static List<List<Piece>> plan(
      JavaSparkContext spark, List<DataFile> files, Syntax syntax, int partitions) {
    int cores = spark.defaultParallelism();
    DataFile first = files.get(0);
    try {
      if (syntax.streams()
          && syntax.skipLines() == 0
          && first.isSplittable(spark.hadoopConfiguration())) {
        long bytes = files.stream().mapToLong(DataFile::size).sum();
        int usual = (int) Math.max(cores, (bytes + PARTITION_BYTES - 1) / PARTITION_BYTES);
        return Piece.byBytes(files, partitions > 0 ? partitions : usual);
      }
    } catch (IOException error) {
      throw DataFile.unreadable(first.name(), error);
    }
    int usual = Math.max(files.size(), Math.min(cores, MOST_READERS));
    return Piece.byFiles(files, partitions > 0 ? partitions : usual);
  }

  /** Returns the index base of the packed rows. */
  private static int judge(String name, Syntax syntax, List<PartitionSummary> summaries) {
    if (summaries.stream().allMatch(part -> part.rows() == 0)) {
      throw new InputException(name, 0, "it is empty: there are no rows");
    }
    if (!syntax.streams()) {
      if (layouts(summaries).stream().map(FileRows::columns).distinct().count() > 1) {
        throw new InputException(
            name, 0, "its files differ in their columns, or in the values of a text column");
      }
      return 0;
    }
    if (summaries.stream().allMatch(part -> part.width() == 0)) {
      throw new InputException(name, 0, "no row has a feature (index:value)");
    }
    requireOneKindOfLabel(name, summaries);
    boolean zero = summaries.stream().anyMatch(PartitionSummary::hasIndexZero);
    return Objects.requireNonNullElse(syntax.indexBase(), zero ? 0 : 1);
  }

  private static void requireOneKindOfLabel(String name, List<PartitionSummary> summaries) {
    List<String> labels = summaries.stream().flatMap(part -> part.classes().stream()).toList();
    List<String> words =
        labels.stream().filter(label -> !Double.isFinite(DecimalParser.parse(label))).toList();
    if (!words.isEmpty() && words.size() < labels.size()) {
      throw new InputException(name, 0, PieceReader.notANumber(words.get(0)));
    }
  }

  private static List<RowLayout> layouts(List<PartitionSummary> summaries) {
    return summaries.stream()
        .flatMap(part -> part.layouts().stream())
        .distinct()
        .map(LayoutJson::read)
        .toList();
  }

  /** What two files must share, which leaves out the means that stand in for missing values. */
  private static List<?> columns(RowLayout layout) {
    TableLayout table = layout.table();
    return table == null
        ? List.of(layout.columns())
        : table.columns().stream().map(c -> List.of(c.name(), c.role(), c.levels())).toList();
  }
}
