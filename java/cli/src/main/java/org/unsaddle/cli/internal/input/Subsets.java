package org.unsaddle.cli.internal.input;

import java.util.Arrays;
import java.util.List;
import org.unsaddle.data.Dataset;
import org.unsaddle.data.Labels;
import org.unsaddle.data.Ratings;
import org.unsaddle.data.internal.RowsAccess;
import org.unsaddle.linalg.Backend;
import org.unsaddle.linalg.internal.rows.RowBuilder;
import org.unsaddle.linalg.internal.rows.RowReader;

/** Copies of some of the data. */
public final class Subsets {
  private Subsets() {}

  /** These rows with their labels, stored for {@code backend}. The caller closes the copy. */
  public static Dataset of(Dataset data, int[] rows, Backend backend) {
    boolean sparse = data.rows().isSparse();
    int columns = data.rows().columns();
    RowReader reader = new RowReader(RowsAccess.matrix(data.rows()));
    Labels.Builder labels = Labels.builder();
    try (RowBuilder copy =
        sparse ? RowBuilder.sparse(backend) : RowBuilder.dense(backend, columns)) {
      for (int row : rows) {
        int count = reader.read(row);
        if (sparse) {
          copy.add(reader.columns(), reader.values(), 0, count);
        } else {
          copy.add(reader.values(), 0);
        }
        labels.add(data.labels().text(row));
      }
      return Dataset.of(RowsAccess.rows(copy.build(columns)), labels.build());
    }
  }

  /** These ratings. */
  public static Ratings of(Ratings ratings, int[] chosen) {
    List<String> users = ratings.users();
    List<String> items = ratings.items();
    int[] userOf = ratings.userIndices();
    int[] itemOf = ratings.itemIndices();
    double[] values = ratings.values();
    Ratings.Builder copy = Ratings.builder();
    Arrays.stream(chosen)
        .forEach(k -> copy.add(users.get(userOf[k]), items.get(itemOf[k]), values[k]));
    return copy.build();
  }
}
