package org.unsaddle.spark.internal.read;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.function.LongPredicate;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.spark.api.java.function.Function;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.util.SerializableConfiguration;
import org.unsaddle.data.Labels;
import org.unsaddle.data.Rows;
import org.unsaddle.data.internal.DecimalParser;
import org.unsaddle.data.internal.RowsAccess;
import org.unsaddle.data.internal.SparseRow;
import org.unsaddle.io.InputException;
import org.unsaddle.io.LabelUse;
import org.unsaddle.io.internal.LayoutJson;
import org.unsaddle.io.internal.Lines;
import org.unsaddle.io.internal.Loaded;
import org.unsaddle.io.internal.ReadSettings;
import org.unsaddle.io.internal.Source;
import org.unsaddle.io.internal.Words;
import org.unsaddle.io.internal.libsvm.LibsvmLine;
import org.unsaddle.io.internal.reader.DatasetReader;
import org.unsaddle.linalg.internal.rows.RowReader;
import org.unsaddle.spark.internal.rows.Shard;
import org.unsaddle.spark.internal.rows.ShardBuilder;

/** Packs one partition's pieces of files, on its executor. */
record PieceReader(Syntax syntax, Broadcast<SerializableConfiguration> hadoop)
    implements Function<List<Piece>, Shard> {
  @Override
  public Shard call(List<Piece> pieces) {
    return ShardBuilder.pack(
        syntax.backend(), builder -> pieces.forEach(piece -> read(piece, builder)));
  }

  /** Whether the readers refused a file only because it holds nothing. */
  static boolean saysEmpty(InputException error) {
    return error.reason().equals("the file is empty");
  }

  private void read(Piece piece, ShardBuilder builder) {
    Configuration configuration = hadoop.value().value();
    DataFile file = piece.file();
    ReadSettings settings = syntax.settings(builder::warn);
    try (FSDataInputStream in = file.open(configuration)) {
      if (!syntax.streams()) {
        copy(
            Source.read(file.name(), in, file.size(), settings, DatasetReader::read),
            piece,
            builder);
      } else if (piece.isByteRange()
          && syntax.skipLines() == 0
          && file.isSplittable(configuration)) {
        parseRange(file, new LineRange(in, piece.from(), piece.to()), settings, builder);
      } else {
        Source.read(
            file.name(), in, file.size(), settings, source -> parse(source, piece::keeps, builder));
      }
    } catch (InputException error) {
      if (error.getCause() instanceof IOException cause) {
        throw new UncheckedIOException(error.getMessage(), cause); // Spark tries again.
      }
      if (!saysEmpty(error)) {
        throw error;
      }
    } catch (FileNotFoundException error) {
      throw new InputException(
          file.name(),
          0,
          "an executor cannot open it; every machine must see it at this path",
          error);
    } catch (IOException error) {
      throw new UncheckedIOException(file.name() + ": " + error.getMessage(), error);
    }
  }

  private void parseRange(
      DataFile file, LineRange range, ReadSettings settings, ShardBuilder builder)
      throws IOException {
    try {
      Source.read(file.name(), range, -1, settings, source -> parse(source, row -> true, builder));
    } catch (InputException error) {
      if (error.line() == 0) {
        throw error;
      }
      try (InputStream again = file.open(hadoop.value().value())) {
        throw new InputException(
            file.name(), range.linesBefore(again) + error.line(), error.reason());
      }
    }
  }

  private ShardBuilder parse(Source source, LongPredicate keeps, ShardBuilder builder)
      throws IOException {
    LibsvmLine line = new LibsvmLine();
    Lines lines = new Lines(source);
    while (lines.next()) {
      try {
        if (keeps.test(lines.number()) && line.parse(lines.buffer(), lines.start(), lines.end())) {
          add(line.entries(), line.label(), builder);
        }
      } catch (IllegalArgumentException fault) {
        throw lines.error(String.valueOf(fault.getMessage()));
      }
    }
    return builder;
  }

  private void add(SparseRow row, String label, ShardBuilder builder) {
    if (row.size() > 0 && row.indices()[0] == 0 && Integer.valueOf(1).equals(syntax.indexBase())) {
      throw new IllegalArgumentException("feature index 0 occurs, but --index-base is 1");
    }
    builder.add(row.indices(), row.values(), row.size());
    if (syntax.labelUse() == LabelUse.NONE) {
      return;
    }
    if (label.isEmpty()) {
      throw new IllegalArgumentException("the row has no label before its first index:value");
    }
    if (label.indexOf(',') >= 0 || label.indexOf(';') >= 0) {
      throw new IllegalArgumentException(
          Words.quote(label) + " is not one label: multi-label files are not supported");
    }
    if (builder.hasNumericLabel() && !Double.isFinite(DecimalParser.parse(label))) {
      throw new IllegalArgumentException(notANumber(label));
    }
    builder.label(label);
  }

  static String notANumber(String label) {
    return "the label " + Words.quote(label) + " is not a finite number, as others are";
  }

  private static void copy(Loaded loaded, Piece piece, ShardBuilder builder) {
    try (Rows rows = loaded.rows()) {
      Labels labels = loaded.labels();
      builder.layout(LayoutJson.write(loaded.layout()));
      builder.expect(rows.columns(), !rows.isSparse());
      RowReader reader = new RowReader(RowsAccess.matrix(rows));
      for (int i = 0; i < rows.rows(); i++) {
        if (piece.keeps(i)) {
          int count = reader.read(i);
          builder.add(reader.columns(), reader.values(), count);
          if (labels != null) {
            builder.label(labels.text(i));
          }
        }
      }
    }
  }
}
