package org.unsaddle.io;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.concurrent.ThreadLocalRandom;
import org.unsaddle.data.Dataset;
import org.unsaddle.data.Ratings;
import org.unsaddle.data.Rows;
import org.unsaddle.io.internal.IoAccess;
import org.unsaddle.io.internal.Loaded;
import org.unsaddle.io.internal.ReadSettings;
import org.unsaddle.io.internal.RowLayout;
import org.unsaddle.io.internal.Source;
import org.unsaddle.io.internal.array.NpyWriter;
import org.unsaddle.io.internal.ratings.RatingsReader;
import org.unsaddle.io.internal.reader.DatasetReader;
import org.unsaddle.io.internal.reader.VectorReader;

/**
 * Reads LIBSVM, CSV, IDX, NumPy, Matrix Market and ratings files, plain, gzip or bzip2. Format and
 * compression are told from the content, and a file is read once, so pipes work; the path {@code -}
 * is standard input. Whatever stops a file from being read is an {@link InputException}.
 */
public final class DataFiles {
  static {
    IoAccess.register(
        new IoAccess() {
          @Override
          public ReadSettings settings(ReadOptions options) {
            return options.settings();
          }

          @Override
          public ReadOptions options(ReadSettings settings) {
            return new ReadOptions(settings);
          }

          @Override
          public RowLayout layout(Schema schema) {
            return schema.layout();
          }

          @Override
          public Schema schema(RowLayout layout) {
            return new Schema(layout);
          }
        });
  }

  private DataFiles() {}

  /** Reads rows and their labels, with the default options. */
  public static Dataset readDataset(Path file) {
    return readDataset(file, ReadOptions.defaults());
  }

  /** Reads rows and, as the options say, their labels. */
  public static Dataset readDataset(Path file, ReadOptions options) {
    return readTraining(file, options).dataset();
  }

  /** Reads a data set, and keeps what is needed to read test and prediction files like it. */
  public static TrainingData readTraining(Path file, ReadOptions options) {
    Loaded loaded = Source.read(file, options.settings(), DatasetReader::read);
    return new TrainingData(loaded.dataset(), new Schema(loaded.layout()));
  }

  /** Reads a matrix, with the default options. */
  public static Rows readMatrix(Path file) {
    return readMatrix(file, ReadOptions.defaults());
  }

  /** Reads a matrix in any format, without labels. Symmetric storage is expanded. */
  public static Rows readMatrix(Path file, ReadOptions options) {
    ReadSettings settings = options.settings();
    settings.labelUse = LabelUse.NONE;
    settings.numbersOnly = true;
    return Source.read(file, settings, DatasetReader::read).dataset().rows();
  }

  /** Reads ratings, with the default options. */
  public static Ratings readRatings(Path file) {
    return readRatings(file, ReadOptions.defaults());
  }

  /**
   * Reads (user, item, rating) triples from a table, a NumPy array or a Matrix Market file. Unless
   * labels are {@linkplain LabelUse#REQUIRED required}, the ratings themselves may be absent.
   */
  public static Ratings readRatings(Path file, ReadOptions options) {
    return Source.read(file, options.settings(), RatingsReader::read);
  }

  /** Reads all the numbers of an array of any shape, or of a table, row by row. */
  public static double[] readVector(Path file) {
    return Source.read(file, new ReadSettings(), VectorReader::read);
  }

  /** Writes a flat float64 NumPy array. The file is replaced whole or not at all. */
  public static void writeNpy(Path file, double[] values) throws IOException {
    String unique = Long.toHexString(ThreadLocalRandom.current().nextLong());
    Path partial = file.resolveSibling("." + file.getFileName() + "." + unique + ".tmp");
    try {
      try (FileChannel channel =
          FileChannel.open(partial, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE)) {
        writeNpy(Channels.newOutputStream(channel), values);
        channel.force(true);
      }
      Files.move(partial, file, StandardCopyOption.ATOMIC_MOVE);
    } finally {
      Files.deleteIfExists(partial);
    }
  }

  /** Writes a flat float64 NumPy array to a stream, which stays open. */
  public static void writeNpy(OutputStream out, double[] values) throws IOException {
    NpyWriter.write(out, values);
  }

  /** Writes rows of one length as a float64 NumPy matrix to a stream, which stays open. */
  public static void writeNpy(OutputStream out, double[][] rows) throws IOException {
    NpyWriter.write(out, rows);
  }
}
