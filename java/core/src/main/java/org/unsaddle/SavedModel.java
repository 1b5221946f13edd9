package org.unsaddle;

import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.unsaddle.data.Dataset;
import org.unsaddle.io.DataFiles;
import org.unsaddle.io.InputException;
import org.unsaddle.io.LabelUse;
import org.unsaddle.io.ReadOptions;
import org.unsaddle.io.Schema;
import org.unsaddle.io.internal.IoAccess;
import org.unsaddle.model.Predictions;
import org.unsaddle.model.Predictor;
import org.unsaddle.model.internal.Input;
import org.unsaddle.model.internal.catalog.ModelTable;
import org.unsaddle.store.internal.Folder;
import org.unsaddle.store.internal.ModelFile;
import org.unsaddle.store.internal.Staging;

/**
 * A fitted model, with what was learnt in reading its training file. It is stored as {@code fit
 * --out} stores it, so Java and the command line read each other's models. Immutable.
 */
public final class SavedModel {
  private final ModelFile content;

  private SavedModel(ModelFile content) {
    this.content = content;
  }

  /** A model that was fitted to ratings, or to rows that came from no file. */
  public static SavedModel of(Predictor predictor) {
    return new SavedModel(
        new ModelFile(Objects.requireNonNull(predictor, "predictor"), null, List.of()));
  }

  /** A model, with the schema of its training file. */
  public static SavedModel of(Predictor predictor, Schema schema) {
    return new SavedModel(
        new ModelFile(
            Objects.requireNonNull(predictor, "predictor"),
            Objects.requireNonNull(schema, "schema"),
            List.of()));
  }

  /**
   * Loads the model in a folder.
   *
   * @throws InputException if there is none, or it is damaged or from a later release
   */
  public static SavedModel load(Path folder) {
    return new SavedModel(ModelFile.read(folder));
  }

  /** Returns the fitted model, for rows or ratings in memory. */
  public Predictor predictor() {
    return content.predictor();
  }

  /** Returns the schema of the training file, if there was one. */
  public Optional<Schema> schema() {
    return Optional.ofNullable(content.schema());
  }

  /** Predicts for each row of a file, which is read as the training file was. */
  public Predictions predict(Path file) {
    return predict(file, ReadOptions.defaults());
  }

  /** Predicts for each row of a file. The schema is added to the options; labels may be absent. */
  public Predictions predict(Path file, ReadOptions options) {
    Input input = ModelTable.named(predictor().model()).input();
    if (input == Input.RATINGS) {
      return predictor().predict(DataFiles.readRatings(file, forPairs(options)));
    }
    ReadOptions trained =
        schema()
            .map(options::withSchema)
            .orElse(options)
            .withLabelUse(input == Input.ROWS ? LabelUse.NONE : LabelUse.OPTIONAL);
    try (Dataset dataset = DataFiles.readDataset(file, trained)) {
      return predictor().predict(dataset.rows());
    }
  }

  /**
   * Saves the model in a folder, which is created if need be.
   *
   * @throws FileAlreadyExistsException if the folder already holds a model
   * @throws InputException if the folder is unwritable or in use
   */
  public void save(Path folder) throws IOException {
    write(folder, false);
  }

  /**
   * Saves the model in place of any that the folder holds. A failed write leaves the old one whole.
   *
   * @throws InputException if the folder is unwritable or in use
   */
  public void overwrite(Path folder) throws IOException {
    write(folder, true);
  }

  private ReadOptions forPairs(ReadOptions options) {
    boolean named = !IoAccess.get().settings(options).ratingColumns.isEmpty();
    List<String> trained = content.pairColumns();
    return (named || trained.isEmpty() ? options : options.withRatingColumns(trained))
        .withLabelUse(LabelUse.OPTIONAL);
  }

  private void write(Path path, boolean overwrite) throws IOException {
    try (Folder folder = Folder.claim(path);
        Staging staging = folder.stage()) {
      content.stage(staging);
      for (String name : staging.names()) {
        if (!overwrite && folder.holds(name)) {
          throw new FileAlreadyExistsException(
              path.resolve(name).toString(), null, "call overwrite to replace it");
        }
      }
      staging.commit();
    }
  }
}
