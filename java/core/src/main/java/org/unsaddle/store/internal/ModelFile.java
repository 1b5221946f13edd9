package org.unsaddle.store.internal;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParseException;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;
import org.unsaddle.io.DataFiles;
import org.unsaddle.io.InputException;
import org.unsaddle.io.Schema;
import org.unsaddle.model.Predictor;
import org.unsaddle.model.internal.AbstractPredictor;
import org.unsaddle.model.internal.PredictorState;
import org.unsaddle.model.internal.catalog.ModelTable;

/**
 * A saved model: model.json, and beside it one NumPy file for each array. The JSON holds their
 * checksums, so that files of two fits are never mixed.
 *
 * @param schema how the training file was read, if the rows came from one
 * @param pairColumns the user and item columns of the ratings, if they were named
 */
public record ModelFile(Predictor predictor, @Nullable Schema schema, List<String> pairColumns) {
  /** The name of the file that describes the model. */
  public static final String FILE = "model.json";

  private static final int VERSION = 1;

  /** Stages all the model's files. */
  public void stage(Staging staging) throws IOException {
    PredictorState state = AbstractPredictor.stateOf(predictor);
    JsonObject checksums = new JsonObject();
    for (Map.Entry<String, double[]> array : state.arrays().entrySet()) {
      staging.add(array.getKey() + ".npy", out -> DataFiles.writeNpy(out, array.getValue()));
      checksums.addProperty(array.getKey(), checksum(array.getValue()));
    }
    JsonObject settings = new JsonObject();
    state.settings().forEach(settings::addProperty);
    JsonObject texts = new JsonObject();
    state.texts().forEach((name, list) -> texts.add(name, toJson(list)));

    JsonObject json = new JsonObject();
    json.addProperty("formatVersion", VERSION);
    json.addProperty("model", state.model());
    json.addProperty("modelVersion", state.version());
    json.add("settings", settings);
    json.add("arrays", checksums);
    json.add("texts", texts);
    if (schema != null) {
      json.add("schema", JsonParser.parseString(schema.toJson()));
    }
    if (!pairColumns.isEmpty()) {
      json.add("pairColumns", toJson(pairColumns));
    }
    staging.add(FILE, json + "\n");
  }

  /**
   * Reads the model in a folder.
   *
   * @throws InputException if there is none, or it is damaged or from a later release
   */
  public static ModelFile read(Path folder) {
    Path file = folder.resolve(FILE);
    if (!Files.exists(file)) {
      throw new InputException(folder.toString(), 0, whyAbsent(folder));
    }
    try {
      String text = new String(Files.readAllBytes(file), StandardCharsets.UTF_8);
      JsonObject json = JsonParser.parseString(text).getAsJsonObject();
      Faults.requireVersion(file, member(json, "formatVersion").getAsInt(), VERSION);
      PredictorState state =
          new PredictorState(
              member(json, "modelVersion").getAsInt(),
              member(json, "model").getAsString(),
              members(json, "settings", JsonElement::getAsString),
              members(json, "texts", ModelFile::toTexts),
              readArrays(folder, members(json, "arrays", JsonElement::getAsString)));
      return new ModelFile(
          ModelTable.restore(state),
          json.has("schema") ? Schema.fromJson(json.get("schema").toString()) : null,
          json.has("pairColumns") ? toTexts(json.get("pairColumns")) : List.of());
    } catch (IOException failure) {
      throw Faults.unreadable(file, failure);
    } catch (InputException named) {
      throw named;
    } catch (JsonParseException
        | IllegalStateException
        | UnsupportedOperationException
        | NumberFormatException malformed) {
      throw new InputException(
          file.toString(), 0, "the saved model is damaged: it is not as fit wrote it", malformed);
    } catch (IllegalArgumentException refused) {
      throw new InputException(file.toString(), 0, String.valueOf(refused.getMessage()), refused);
    }
  }

  private static String whyAbsent(Path folder) {
    if (Files.exists(folder.resolve(Resumption.FILE))) {
      return "it holds a checkpoint but no saved model; finish the fit with --resume";
    }
    return (Files.isDirectory(folder) ? "it holds no " + FILE : "there is no such folder")
        + "; give the folder that fit --out wrote";
  }

  private static Map<String, double[]> readArrays(Path folder, Map<String, String> checksums) {
    Map<String, double[]> arrays = new LinkedHashMap<>();
    checksums.forEach(
        (name, expected) -> {
          if (!name.matches("\\w+")) {
            throw new JsonParseException("an array's name is not a word");
          }
          Path file = folder.resolve(name + ".npy");
          double[] array = DataFiles.readVector(file);
          if (!checksum(array).equals(expected)) {
            throw new InputException(
                file.toString(),
                0,
                "it is damaged, or from another fit: its checksum is not the one in " + FILE);
          }
          arrays.put(name, array);
        });
    return arrays;
  }

  private static String checksum(double[] array) {
    CRC32C checksum = new CRC32C();
    ByteBuffer block = ByteBuffer.allocate(1 << 13);
    for (double value : array) {
      if (!block.hasRemaining()) {
        checksum.update(block.flip());
        block.clear();
      }
      // A reader may turn -0 into 0.
      block.putDouble(value + 0.0);
    }
    checksum.update(block.flip());
    return HexFormat.of().toHexDigits((int) checksum.getValue());
  }

  private static JsonArray toJson(List<String> texts) {
    JsonArray json = new JsonArray(texts.size());
    texts.forEach(json::add);
    return json;
  }

  private static List<String> toTexts(JsonElement json) {
    List<String> texts = new ArrayList<>();
    json.getAsJsonArray().forEach(text -> texts.add(text.getAsString()));
    return texts;
  }

  private static <T> Map<String, T> members(
      JsonObject json, String name, Function<JsonElement, T> convert) {
    Map<String, T> map = new LinkedHashMap<>();
    member(json, name).getAsJsonObject().asMap().forEach((k, v) -> map.put(k, convert.apply(v)));
    return map;
  }

  private static JsonElement member(JsonObject json, String name) {
    if (!json.has(name)) {
      throw new JsonParseException("it lacks " + name);
    }
    return json.get(name);
  }
}
