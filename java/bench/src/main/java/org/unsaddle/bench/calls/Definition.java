package org.unsaddle.bench.calls;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import org.unsaddle.formula.Expr;

/**
 * Reads one entry of problems.txt: a name, then assignments, of which the first gives the sizes.
 */
final class Definition {
  private static final Pattern TOKEN = Pattern.compile("[0-9.]+(e-?[0-9]+)?|\\w+|[^\\s;]");

  private final List<String> tokens;
  private final Map<String, Column> names = new HashMap<>();
  private int at;

  private Definition(String text) {
    tokens = TOKEN.matcher(text + "$").results().map(MatchResult::group).toList();
  }

  static List<Definition> readAll(Path file) throws IOException {
    String text = Files.readString(file).replaceAll("#.*", "").strip();
    return Arrays.stream(text.split("\n(?=\\w+:)")).map(Definition::new).toList();
  }

  String name() {
    return tokens.get(0);
  }

  int[] sizes() {
    at = 1;
    expect(":", "n", "=");
    return Arrays.stream(sum().numbers()).mapToInt(size -> (int) size).toArray();
  }

  /** What each name stands for, with these unknowns. */
  Map<String, Column> evaluate(Expr x) {
    sizes();
    names.put("x", Column.of(x));
    names.put("n", Column.of(x.rows()));
    names.put("i", Column.range(1, x.rows()));
    names.put("pi", Column.of(Math.PI));
    names.put("inf", Column.of(Double.POSITIVE_INFINITY));
    while (!isNext("$")) {
      String name = tokens.get(at++);
      expect("=");
      names.put(name, sum());
    }
    return Map.copyOf(names);
  }

  private Column sum() {
    Column left = product();
    while (isNext("+", "-")) {
      left = left.with(tokens.get(at++), product());
    }
    return left;
  }

  private Column product() {
    Column left = power();
    while (isNext("*", "/", "%")) {
      left = left.with(tokens.get(at++), power());
    }
    return left;
  }

  private Column power() {
    if (skip("-")) {
      return power().apply("-");
    }
    Column base = atom();
    if (skip("[")) {
      base = base.at(sum());
      expect("]");
    }
    return skip("^") ? base.with("^", power()) : base;
  }

  private Column atom() {
    String token = tokens.get(at++);
    if (Character.isDigit(token.charAt(0))) {
      return Column.of(Double.parseDouble(token));
    }
    if (token.equals("[")) {
      DoubleStream.Builder list = DoubleStream.builder();
      do {
        list.add(sum().numbers()[0]);
      } while (skip(","));
      expect("]");
      return Column.of(list.build().toArray());
    }
    Column named = names.get(token);
    if (named != null) {
      return named;
    }
    Column value;
    if (token.equals("(")) {
      value = sum();
    } else {
      expect("(");
      value = token.matches("sum|product") ? series(token.equals("sum")) : sum().apply(token);
    }
    expect(")");
    return value;
  }

  /** An innermost sum takes all its indices as one column. Others take them one at a time. */
  private Column series(boolean adds) {
    String index = tokens.get(at++);
    int[] ends = new int[2];
    for (int k = 0; k < 2; k++) {
      expect(",");
      ends[k] = (int) sum().numbers()[0];
    }
    expect(",");
    Map<String, Column> outer = new HashMap<>(names);
    int body = at;
    List<Column> terms = new ArrayList<>();
    for (int k = ends[0]; k <= ends[1]; k++) {
      names.put(index, Column.of(k));
      at = body;
      terms.add(sum());
      if (adds && !tokens.subList(body, at).contains("sum")) {
        names.put(index, Column.range(ends[0], ends[1]));
        at = body;
        terms.set(0, Column.of(sum().expr().sum()));
        break;
      }
    }
    names.clear();
    names.putAll(outer);
    return terms.stream().reduce((a, b) -> a.with(adds ? "+" : "*", b)).orElseThrow();
  }

  private boolean isNext(String... choices) {
    return List.of(choices).contains(tokens.get(at));
  }

  private boolean skip(String token) {
    boolean found = isNext(token);
    at += found ? 1 : 0;
    return found;
  }

  private void expect(String... sequence) {
    for (String token : sequence) {
      if (!skip(token)) {
        throw new IllegalArgumentException(
            name() + ": expected " + token + " but found " + tokens.get(at));
      }
    }
  }
}
