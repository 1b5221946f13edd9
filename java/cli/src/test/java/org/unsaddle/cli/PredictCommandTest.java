package org.unsaddle.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.unsaddle.SavedModel;
import org.unsaddle.Unsaddle;
import org.unsaddle.data.Ratings;
import org.unsaddle.io.DataFiles;
import org.unsaddle.io.LabelUse;
import org.unsaddle.io.ReadOptions;
import org.unsaddle.io.TrainingData;
import org.unsaddle.model.Model;
import org.unsaddle.model.Models;
import org.unsaddle.model.Predictions;
import org.unsaddle.model.Predictor;
import org.unsaddle.model.internal.catalog.ModelTable;
import org.unsaddle.solver.Options;
import org.unsaddle.testing.TestFiles;

class PredictCommandTest {
  private static final Path RATINGS = TestFiles.sample("ratings.csv");
  private static final Path HOUSES = TestFiles.sample("houses.csv");
  private static final Options BRIEF = Options.defaults().withMaxEvaluations(20_000);

  @TempDir Path scratch;

  static List<String> models() {
    return ModelTable.names();
  }

  @ParameterizedTest
  @MethodSource("models")
  void aSavedModelPredictsAsTheFittedOne(String name) throws IOException {
    Path file = StoredSamplesTest.data(name);
    Path byCommand = scratch.resolve("command");
    Path byLibrary = scratch.resolve("library");
    Cli fit = Cli.run("fit", name, file, "--max-evaluations 20000 --out", byCommand);
    assertTrue(fit.status() < 2, fit.err());

    List<String> expected;
    if (name.equals("complete")) {
      Ratings ratings = DataFiles.readRatings(file);
      Predictor fitted = fit(Models.complete(ratings));
      SavedModel.of(fitted).save(byLibrary);
      expected = lines(fitted.predict(ratings));
    } else {
      LabelUse labels = name.equals("pca") ? LabelUse.NONE : LabelUse.REQUIRED;
      try (TrainingData data =
          DataFiles.readTraining(file, ReadOptions.defaults().withLabelUse(labels))) {
        Predictor fitted = fit(ModelTable.named(name).on(data.dataset()));
        SavedModel.of(fitted, data.schema()).save(byLibrary);
        expected = lines(fitted.predict(data.dataset().rows()));
      }
    }
    assertTrue(expected.stream().distinct().count() > 1);
    assertEquals(expected, Cli.run("predict", byLibrary, file).exits(0).out().lines().toList());
    assertEquals(expected, lines(SavedModel.load(byCommand).predict(file)));
  }

  private static Predictor fit(Model model) {
    return model.predictor(Unsaddle.minimize(model, model.start(0), BRIEF).x());
  }

  private static List<String> lines(Predictions predictions) {
    return IntStream.range(0, predictions.size()).mapToObj(predictions::text).toList();
  }

  @Test
  void aFileIsReadAsTheTrainingFileWas() throws IOException {
    Path train =
        Files.writeString(
            scratch.resolve("train.csv"),
            "size,town,price\n1,Köln,12\n2,Köln,14\n3,Bonn,6\n5,Bonn,10\n");
    Path model = scratch.resolve("model");
    Cli.run("fit regress", train, "--standardize --l2 0 --eps 1e-10 --out", model).exits(0);

    Path ask = Files.writeString(scratch.resolve("ask.csv"), "town;size\nKöln;10,5\n");
    assertEquals(31, Double.parseDouble(Cli.run("predict", model, ask).exits(0).out()), 1e-7);
  }

  @Test
  void twoUnseenIdsGetTheMeanRating() throws IOException {
    Cli.run("fit complete", RATINGS, "--rank 2 --out", scratch).exits(0);
    Path pairs = Files.writeString(scratch.resolve("pairs.csv"), "user,item\n777777,888888\n");
    double mean = Arrays.stream(DataFiles.readRatings(RATINGS).values()).average().orElseThrow();
    assertEquals(mean, Double.parseDouble(Cli.run("predict", scratch, pairs).exits(0).out()), 1e-9);
  }

  @Test
  void pairsAreReadFromTheColumnsThatTrainingUsed() throws IOException {
    Path train = Files.writeString(scratch.resolve("a.csv"), "1,1,1\n1,2,2\n2,1,4\n2,2,8\n");
    Path model = scratch.resolve("model");
    Cli.run(
            "fit complete",
            train,
            "--rating-columns 2,1,3 --rank 1 --l2 1e-9 --eps 1e-7 --out",
            model)
        .exits(0);
    Path ask = Files.writeString(scratch.resolve("ask.csv"), "1,2\n");
    assertEquals(2, Double.parseDouble(Cli.run("predict", model, ask).out()), 1e-3);
    assertEquals(
        4, Double.parseDouble(Cli.run("predict", model, ask, "--rating-columns 1,2").out()), 1e-3);
  }

  @Test
  void aDamagedMixedOrNewerModelIsRefused() throws IOException {
    Cli.run("fit regress", HOUSES, "--out", scratch).exits(0);
    Path description = scratch.resolve("model.json");
    String whole = Files.readString(description);

    for (String key : List.of("formatVersion", "modelVersion", "version")) {
      Files.writeString(description, whole.replaceFirst('"' + key + "\":\\d", '"' + key + "\":3"));
      Cli.run("predict", scratch, HOUSES).refuses("model.json", "version 3");
    }
    for (int length = 0; length < whole.length() - 1; length += 37) {
      Files.writeString(description, whole.substring(0, length));
      Cli.run("predict", scratch, HOUSES).refuses("model.json", "damaged");
    }
    Files.writeString(description, whole);
    double[] x = DataFiles.readVector(scratch.resolve("x.npy"));
    x[0] = Math.nextUp(x[0]);
    DataFiles.writeNpy(scratch.resolve("x.npy"), x);
    Cli.run("predict", scratch, HOUSES).refuses("x.npy", "another fit");
    Files.delete(description);
    Cli.run("predict", scratch, HOUSES).refuses("no saved model", "--resume");
  }

  @Test
  void theLibraryReplacesAModelOnlyOnRequest() throws IOException {
    SavedModel first = SavedModel.load(StoredSamplesTest.folder("classify"));
    SavedModel second = SavedModel.load(StoredSamplesTest.folder("regress"));
    first.save(scratch);
    assertThrows(FileAlreadyExistsException.class, () -> second.save(scratch));
    assertEquals("classify", SavedModel.load(scratch).predictor().model());
    second.overwrite(scratch);
    assertEquals("regress", SavedModel.load(scratch).predictor().model());
  }
}
