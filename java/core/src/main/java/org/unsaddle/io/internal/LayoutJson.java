package org.unsaddle.io.internal;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParseException;
import com.google.gson.JsonParser;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.unsaddle.io.Missing;

/** The stored form of a schema. */
public final class LayoutJson {
  /** Version 2 differs only for tables, which it reads by version 2 of the defaults. */
  private static final int VERSION = 2;

  private LayoutJson() {}

  /** A layout as JSON. */
  public static String write(RowLayout layout) {
    JsonObject json = new JsonObject();
    TableLayout table = layout.table();
    json.addProperty("version", table == null ? 1 : table.defaults());
    json.addProperty("columns", layout.columns());
    if (layout.indexBase() != null) {
      json.addProperty("indexBase", layout.indexBase());
    }
    if (table != null) {
      json.add("table", toJson(table));
    }
    Scaling scaling = layout.scaling();
    if (scaling != null) {
      json.add("centres", toJson(scaling.centres()));
      json.add("scales", toJson(scaling.scales()));
    }
    return json.toString();
  }

  /** The layout that some JSON holds. */
  public static RowLayout read(String text) {
    try {
      JsonObject json = JsonParser.parseString(text).getAsJsonObject();
      int version = member(json, "version").getAsInt();
      if (version < 1 || version > VERSION) {
        throw new IllegalArgumentException(
            "The schema has format version "
                + version
                + ", and this release reads up to version "
                + VERSION
                + ".");
      }
      return toLayout(json, version);
    } catch (JsonParseException
        | IllegalStateException
        | UnsupportedOperationException
        | NumberFormatException e) {
      throw new IllegalArgumentException("The schema is damaged: " + e.getMessage(), e);
    }
  }

  private static RowLayout toLayout(JsonObject json, int version) {
    int columns = member(json, "columns").getAsInt();
    Integer base = json.has("indexBase") ? member(json, "indexBase").getAsInt() : null;
    TableLayout table =
        json.has("table") ? toTable(member(json, "table").getAsJsonObject(), version) : null;
    Scaling scaling =
        json.has("scales") ? new Scaling(numbers(json, "centres"), numbers(json, "scales")) : null;
    check(columns > 0 && columns <= Limits.COLUMNS, "the number of columns is out of range");
    check(base == null || base == 0 || base == 1, "the index base is neither 0 nor 1");
    check(table == null || table.width() == columns, "the table has another width");
    check(scaling == null || scaling.suits(columns), "the standardisation does not fit");
    return new RowLayout(columns, base, table, scaling);
  }

  private static JsonObject toJson(TableLayout table) {
    JsonArray columns = new JsonArray();
    for (Column column : table.columns()) {
      JsonObject json = new JsonObject();
      json.addProperty("name", column.name());
      json.addProperty("role", column.role().name().toLowerCase(Locale.ROOT));
      json.addProperty("fill", column.fill());
      JsonArray levels = new JsonArray();
      column.levels().forEach(levels::add);
      json.add("levels", levels);
      columns.add(json);
    }
    JsonObject json = new JsonObject();
    json.addProperty("header", table.header());
    json.addProperty("missing", table.missing().label());
    DateOrder order = table.dateOrder();
    if (order != null) {
      json.addProperty("dateOrder", order.label());
    }
    json.add("columns", columns);
    return json;
  }

  private static TableLayout toTable(JsonObject json, int version) {
    List<Column> columns = new ArrayList<>();
    for (JsonElement element : member(json, "columns").getAsJsonArray()) {
      JsonObject column = element.getAsJsonObject();
      List<String> levels = new ArrayList<>();
      member(column, "levels").getAsJsonArray().forEach(level -> levels.add(level.getAsString()));
      Column.Role role = toRole(member(column, "role").getAsString());
      double fill = member(column, "fill").getAsDouble();
      check(
          role == Column.Role.TEXT ? fill >= 0 && fill < levels.size() : Double.isFinite(fill),
          "a fill is out of range");
      columns.add(new Column(member(column, "name").getAsString(), role, levels, fill));
    }
    Missing missing = Missing.named(member(json, "missing").getAsString());
    DateOrder order =
        json.has("dateOrder") ? DateOrder.named(json.get("dateOrder").getAsString()) : null;
    return new TableLayout(member(json, "header").getAsBoolean(), missing, columns, order, version);
  }

  private static Column.Role toRole(String name) {
    for (Column.Role role : Column.Role.values()) {
      if (role.name().equalsIgnoreCase(name)) {
        return role;
      }
    }
    throw new JsonParseException("a column has the unknown role " + Words.quote(name));
  }

  private static JsonArray toJson(double[] numbers) {
    JsonArray json = new JsonArray(numbers.length);
    for (double number : numbers) {
      json.add(number);
    }
    return json;
  }

  private static double[] numbers(JsonObject json, String name) {
    List<JsonElement> elements = member(json, name).getAsJsonArray().asList();
    return elements.stream().mapToDouble(JsonElement::getAsDouble).toArray();
  }

  private static JsonElement member(JsonObject json, String name) {
    check(json.has(name), "it lacks \"" + name + "\"");
    return json.get(name);
  }

  private static void check(boolean condition, String fault) {
    if (!condition) {
      throw new JsonParseException(fault);
    }
  }
}
