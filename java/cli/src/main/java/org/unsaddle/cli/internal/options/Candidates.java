package org.unsaddle.cli.internal.options;

import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import org.unsaddle.Unsaddle;
import org.unsaddle.io.Format;
import org.unsaddle.io.Missing;
import org.unsaddle.linalg.Backend;
import org.unsaddle.model.Activation;
import org.unsaddle.model.Loss;
import org.unsaddle.model.internal.catalog.ModelTable;
import org.unsaddle.solver.Parameters;

/**
 * The names that an option takes, for its help, its completion and its check. The completion script
 * files them under the option's label, so no two options of a command may share one.
 */
public abstract class Candidates implements Iterable<String> {
  private final String what;

  Candidates(String what) {
    this.what = what;
  }

  abstract List<String> names();

  @Override
  public Iterator<String> iterator() {
    return names().iterator();
  }

  /** Returns the name that {@code word} spells, or refuses it with the names and a suggestion. */
  public String choose(String word) {
    return Spelling.choose(what, word, names());
  }

  /** The constants of an enum, in lower case. */
  private abstract static class Labels extends Candidates {
    private final Enum<?>[] values;

    Labels(String what, Enum<?>[] values) {
      super(what);
      this.values = values;
    }

    @Override
    List<String> names() {
      return Arrays.stream(values).map(value -> value.name().toLowerCase(Locale.ROOT)).toList();
    }
  }

  /** The solvers. */
  public static final class Solvers extends Candidates {
    /** For picocli. */
    public Solvers() {
      super("solver");
    }

    @Override
    List<String> names() {
      return Unsaddle.solvers();
    }
  }

  /** The back ends. */
  public static final class Backends extends Labels {
    /** For picocli. */
    public Backends() {
      super("back end", Backend.values());
    }
  }

  public static final class Finders extends Candidates {
    public Finders() {
      super("curvature finder");
    }

    @Override
    List<String> names() {
      return Unsaddle.curvatureFinders();
    }
  }

  static final class Models extends Candidates {
    Models() {
      super("model");
    }

    @Override
    List<String> names() {
      return ModelTable.names();
    }
  }

  static final class Sources extends Labels {
    Sources() {
      super("source of parameters", Parameters.values());
    }
  }

  static final class Losses extends Labels {
    Losses() {
      super("loss", Loss.values());
    }
  }

  static final class Activations extends Labels {
    Activations() {
      super("activation", Activation.values());
    }
  }

  static final class Formats extends Labels {
    Formats() {
      super("format", Format.values());
    }
  }

  static final class Fills extends Labels {
    Fills() {
      super("way to treat missing values", Missing.values());
    }
  }
}
