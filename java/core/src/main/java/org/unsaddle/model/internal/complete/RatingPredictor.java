package org.unsaddle.model.internal.complete;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.unsaddle.data.Ratings;
import org.unsaddle.data.internal.DecimalParser;
import org.unsaddle.model.Predictions;
import org.unsaddle.model.Predictor;
import org.unsaddle.model.internal.AbstractPredictor;
import org.unsaddle.model.internal.PredictionTable;
import org.unsaddle.model.internal.PredictorState;
import org.unsaddle.model.internal.Settings;

/** Predicts the mean, plus whatever is known of the user and the item. */
public final class RatingPredictor extends AbstractPredictor {
  static final String MODEL = "complete";
  private static final String USERS = "users";
  private static final String ITEMS = "items";
  private static final String MEAN = "mean";
  private static final String LOWEST = "lowest";
  private static final String HIGHEST = "highest";

  private final double[] x;
  private final List<String> users;
  private final List<String> items;
  private final int rank;
  private final double mean;
  private final int firstOffset;
  private final @Nullable RatingRange range;

  RatingPredictor(
      double[] x,
      List<String> users,
      List<String> items,
      int rank,
      double mean,
      @Nullable RatingRange range) {
    super(MODEL);
    this.x = x;
    this.users = users;
    this.items = items;
    this.rank = rank;
    this.mean = mean;
    this.range = range;
    firstOffset = (users.size() + items.size()) * rank;
  }

  static Predictor restore(PredictorState state) {
    List<String> users = state.list(USERS);
    List<String> items = state.list(ITEMS);
    int rank = state.count(Settings.RANK);
    long width = rank + (state.flag(Settings.INTERCEPT) ? 1L : 0);
    double[] x = state.array(PredictorState.POINT, width * (users.size() + items.size()));
    RatingRange range =
        state.settings().containsKey(LOWEST)
            ? new RatingRange(state.number(LOWEST), state.number(HIGHEST))
            : null;
    return new RatingPredictor(x, users, items, rank, state.number(MEAN), range);
  }

  /** The range of the training ratings. A model of the first release has none. */
  public Optional<RatingRange> range() {
    return Optional.ofNullable(range);
  }

  @Override
  protected PredictorState state() {
    PredictorState state =
        PredictorState.of(model(), x)
            .withTexts(USERS, users)
            .withTexts(ITEMS, items)
            .withSetting(Settings.RANK, rank)
            .withSetting(Settings.INTERCEPT, firstOffset < x.length)
            .withSetting(MEAN, mean);
    return range == null
        ? state
        : state.withSetting(LOWEST, range.lowest()).withSetting(HIGHEST, range.highest());
  }

  @Override
  public Predictions predict(Ratings pairs) {
    int[] userNodes = nodes(users, 0, pairs.users());
    int[] itemNodes = nodes(items, users.size(), pairs.items());
    int[] userOf = pairs.userIndices();
    int[] itemOf = pairs.itemIndices();
    double[] values = new double[pairs.size()];
    Arrays.setAll(values, k -> rating(userNodes[userOf[k]], itemNodes[itemOf[k]]));
    return new PredictionTable(values, 1);
  }

  /** The node of each asked id, or −1. Integers match by value, whatever else either file holds. */
  private static int[] nodes(List<String> known, int firstNode, List<String> asked) {
    Map<String, Integer> byId = new HashMap<>();
    for (int k = 0; k < known.size(); k++) {
      byId.put(known.get(k), firstNode + k);
    }
    int[] nodes = asked.stream().mapToInt(id -> byId.getOrDefault(id, -1)).toArray();
    if (Arrays.stream(nodes).anyMatch(node -> node < 0)) {
      for (int k = 0; k < known.size(); k++) {
        byId.putIfAbsent(plain(known.get(k)), firstNode + k);
      }
      Arrays.setAll(
          nodes, k -> nodes[k] >= 0 ? nodes[k] : byId.getOrDefault(plain(asked.get(k)), -1));
    }
    return nodes;
  }

  private static String plain(String written) {
    // A model of the first release kept single quotes as part of an id.
    boolean quoted = written.length() > 1 && written.startsWith("'") && written.endsWith("'");
    String id = quoted ? written.substring(1, written.length() - 1) : written;
    double value = DecimalParser.parse(id);
    return value == Math.rint(value) && Math.abs(value) < 0x1p53 ? Long.toString((long) value) : id;
  }

  private double rating(int user, int item) {
    double rating = mean + offset(user) + offset(item);
    for (int c = 0; user >= 0 && item >= 0 && c < rank; c++) {
      rating += x[user * rank + c] * x[item * rank + c];
    }
    return rating;
  }

  private double offset(int node) {
    return node >= 0 && firstOffset < x.length ? x[firstOffset + node] : 0;
  }
}
