package org.unsaddle.io;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.unsaddle.data.Rows;
import org.unsaddle.data.internal.DecimalParser;
import org.unsaddle.data.internal.RowsAccess;
import org.unsaddle.io.internal.Loaded;
import org.unsaddle.io.internal.ReadSettings;
import org.unsaddle.io.internal.Source;
import org.unsaddle.io.internal.ratings.RatingsReader;
import org.unsaddle.io.internal.reader.DatasetReader;
import org.unsaddle.io.internal.reader.LabelsReader;
import org.unsaddle.linalg.Backend;
import org.unsaddle.linalg.internal.rows.RowReader;

/**
 * The targets of .ci/fuzz, one for each parser. A file is either refused with an InputException, or
 * gives finite rows that come out the same when it is read again with its own stored schema.
 */
public final class Fuzzers {
  private static final String TABLE = "x,town,y\n1.5,\"a, b\",1\nNA,c,0\n-2e3,c,1\n";
  private static final String MARKET = "%%MatrixMarket matrix ";
  private static final Pattern PLAIN =
      Pattern.compile("[-+]?(\\d++\\.?\\d*+|\\.\\d++)([eE][-+]?\\d++)?");

  private Fuzzers() {}

  /** Writes each target's first inputs into a folder of its name under the given one. */
  public static void main(String[] arguments) throws IOException {
    byte[] table = Fixtures.latin(TABLE);
    byte[] npy = Fixtures.npy("2, 3", 1, 2, 3, 4, 5, 6);
    byte[] idx = Fixtures.idx(8, new byte[8], 2, 2, 2);
    String schema =
        Source.read(
                "seed",
                table,
                settings(7),
                source -> new Schema(DatasetReader.read(source).layout()))
            .toJson();
    Map<String, List<byte[]>> seeds =
        Map.of(
            "libsvm",
            texts("+1 qid:3 1:.5 3:1e-3 # a\n-1 2:7\n", "yes 0:1\r\nno 5:1 2:2"),
            "table",
            texts(
                TABLE,
                "Title;;\na;b;c\n1,5;1.200,5;x\n2;3;y\n",
                "# a b\n1 2\n3 4\n",
                "sep=|\n,a\n0,1\n"),
            "ratings",
            texts("user,item,rating,time\n1,a,4.5,9\n2,b,3,9\n", "1::2::3\n-4::5.0::6\n"),
            "market",
            texts(
                MARKET + "coordinate real symmetric\n% c\n3 3 2\n1 1 1\n3 2 -2.5\n",
                MARKET + "array integer skew-symmetric\n3 3\n1\n2\n3\n",
                MARKET + "array real general\n1 2\n1\n2\n",
                MARKET + "coordinate pattern general\n2 3 1\n1 3\n"),
            "npy",
            List.of(
                npy,
                Fixtures.npy(2, ">i2", true, "2, 2, 2", new byte[16]),
                Fixtures.npy(1, "<U1", false, "2,", new byte[8])),
            "idx",
            List.of(idx, Fixtures.idx(0x0D, new byte[8], 2)),
            "detection",
            List.of(
                table,
                npy,
                idx,
                Fixtures.gzip(table),
                Fixtures.bzip2(table),
                TABLE.getBytes(StandardCharsets.UTF_16),
                Fixtures.latin("1 1:2\n")),
            "gzip",
            List.of(Fixtures.join(Fixtures.gzip(table), Fixtures.gzip(idx))),
            "number",
            texts("-1.25e-3", "12345678901234567890.5E+100"),
            "schema",
            texts(schema));
    for (Map.Entry<String, List<byte[]>> target : seeds.entrySet()) {
      Path folder = Files.createDirectories(Path.of(arguments[0], target.getKey()));
      for (int k = 0; k < target.getValue().size(); k++) {
        Files.write(folder.resolve("seed" + k), target.getValue().get(k));
      }
    }
  }

  /** Jazzer's entry point. The system property unsaddle.fuzz names the target. */
  public static void fuzzerTestOneInput(byte[] input) {
    // The length chooses the options, so that every input is an ordinary file.
    ReadSettings settings = settings(input.length);
    switch (System.getProperty("unsaddle.fuzz")) {
      case "libsvm" -> rows(input, settings, Format.LIBSVM);
      case "table" -> rows(input, settings, Format.CSV);
      case "market" -> rows(input, settings, Format.MTX);
      case "npy" -> rows(input, settings, Format.NPY);
      case "idx" -> rows(input, settings, Format.IDX);
      case "detection" -> rows(input, settings, null);
      case "ratings" ->
          attempt(input, settings, source -> RatingsReader.read(source).fingerprint());
      case "gzip" ->
          attempt(
              input,
              settings,
              source -> source.stream().transferTo(OutputStream.nullOutputStream()));
      case "number" -> number(new String(input, StandardCharsets.ISO_8859_1));
      case "schema" -> schema(new String(input, StandardCharsets.UTF_8));
      default -> throw new IllegalStateException("There is no such target.");
    }
  }

  private static ReadSettings settings(int choice) {
    return ReadOptions.defaults()
        .withBackend(Backend.JAVA)
        .withWarnings(warning -> {})
        .withMissing(Missing.values()[choice % 4])
        .withLabelUse(LabelUse.values()[choice % 3])
        .withStandardize(choice % 7 == 0)
        .settings();
  }

  private static void rows(byte[] input, ReadSettings settings, Format format) {
    settings.format = format;
    // Standardising takes memory for every column, and a few bytes can name 2^30 of them.
    settings.standardize &= format != null && format != Format.LIBSVM && format != Format.MTX;
    attempt(input, settings.copy(), source -> LabelsReader.read(source, 2));
    Loaded first = attempt(input, settings.copy(), DatasetReader::read);
    if (first == null) {
      return;
    }
    requireFinite(first.rows());
    settings.layout = Schema.fromJson(new Schema(first.layout()).toJson()).layout();
    if (first.layout().table() != null) {
      settings.header = first.layout().table().header() ? null : false;
    }
    Loaded again = attempt(input, settings, DatasetReader::read);
    boolean comparable = again != null && again.rows().rows() == first.rows().rows();
    if (comparable
        ? again.rows().fingerprint() != first.rows().fingerprint()
        : first.layout().table() == null) {
      throw new AssertionError("The file reads differently with its own schema.");
    }
  }

  private static void requireFinite(Rows rows) {
    RowReader reader = new RowReader(RowsAccess.matrix(rows));
    for (int i = 0; i < rows.rows(); i++) {
      int count = reader.read(i);
      if (count > 0 && !Arrays.stream(reader.values(), 0, count).allMatch(Double::isFinite)) {
        throw new AssertionError("Row " + i + " is not finite.");
      }
    }
  }

  private static void number(String text) {
    double value = DecimalParser.parse(text);
    if (PLAIN.matcher(text).matches() && Double.compare(value, Double.parseDouble(text)) != 0) {
      throw new AssertionError(text + " gave " + value);
    }
  }

  private static void schema(String json) {
    ReadSettings settings = settings(2);
    try {
      settings.layout = Schema.fromJson(json).layout();
    } catch (IllegalArgumentException refused) {
      return;
    }
    attempt(Fixtures.latin(TABLE), settings, DatasetReader::read);
  }

  /**
   * Null if the input is refused. Running out of memory is a refusal to users, but a fault here.
   */
  private static <T> T attempt(byte[] input, ReadSettings settings, Source.Parser<T> parser) {
    try {
      return Source.read("input", input, settings, parser);
    } catch (InputException refusal) {
      if (refusal.getCause() instanceof OutOfMemoryError) {
        throw new AssertionError("An allocation was not checked.", refusal);
      }
      return null;
    }
  }

  private static List<byte[]> texts(String... contents) {
    return Arrays.stream(contents).map(Fixtures::latin).toList();
  }
}
