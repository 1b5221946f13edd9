package org.unsaddle.cli.internal.output;

import com.google.gson.FormattingStyle;
import com.google.gson.JsonElement;
import com.google.gson.JsonPrimitive;
import com.google.gson.stream.JsonWriter;
import java.io.IOException;
import java.io.StringWriter;
import java.util.Map;
import org.unsaddle.cli.internal.terminal.Printable;

/** Strict JSON, in which a number that is not finite is null. */
public final class Json {
  private Json() {}

  /** Indented text. A Gson instance would do the same, at the cost of loading a hundred classes. */
  public static String text(JsonElement json) throws IOException {
    StringWriter text = new StringWriter();
    JsonWriter writer = new JsonWriter(text);
    writer.setFormattingStyle(FormattingStyle.PRETTY);
    write(json, writer);
    // JSON lets the upper control characters through, and some terminals obey them.
    return Printable.lines(text + "\n");
  }

  private static void write(JsonElement json, JsonWriter writer) throws IOException {
    if (json.isJsonObject()) {
      writer.beginObject();
      for (Map.Entry<String, JsonElement> member : json.getAsJsonObject().entrySet()) {
        write(member.getValue(), writer.name(member.getKey()));
      }
      writer.endObject();
    } else if (json.isJsonArray()) {
      writer.beginArray();
      for (JsonElement element : json.getAsJsonArray()) {
        write(element, writer);
      }
      writer.endArray();
    } else if (json instanceof JsonPrimitive value && value.isString()) {
      writer.value(value.getAsString());
    } else if (json instanceof JsonPrimitive value && value.isBoolean()) {
      writer.value(value.getAsBoolean());
    } else if (json instanceof JsonPrimitive value && Double.isFinite(value.getAsDouble())) {
      writer.value(value.getAsNumber());
    } else {
      writer.nullValue();
    }
  }
}
