package org.unsaddle.model.internal.catalog;

import java.util.List;
import org.unsaddle.model.Predictor;
import org.unsaddle.model.internal.ModelKind;
import org.unsaddle.model.internal.Names;
import org.unsaddle.model.internal.PredictorState;
import org.unsaddle.model.internal.complete.CompleteModel;
import org.unsaddle.model.internal.linear.ClassifyModel;
import org.unsaddle.model.internal.linear.PhaseModel;
import org.unsaddle.model.internal.linear.RegressModel;
import org.unsaddle.model.internal.mlp.MlpModel;
import org.unsaddle.model.internal.pca.PcaModel;
import org.unsaddle.model.internal.sense.SenseModel;

/** Every model that has a name. */
public final class ModelTable {
  private static final List<ModelKind> KINDS =
      List.of(
          ClassifyModel.KIND,
          RegressModel.KIND,
          PcaModel.KIND,
          CompleteModel.KIND,
          PhaseModel.KIND,
          SenseModel.KIND,
          MlpModel.KIND);

  private ModelTable() {}

  /** The names, in the manual's order. */
  public static List<String> names() {
    return KINDS.stream().map(ModelKind::name).toList();
  }

  /** The model with this name; an unknown name throws with the list of names. */
  public static ModelKind named(String name) {
    return Names.find("model", name, KINDS, ModelKind::name);
  }

  /** Rebuilds a predictor, or throws IllegalArgumentException if the parts do not fit. */
  public static Predictor restore(PredictorState state) {
    return named(state.readableModel()).restorer().apply(state);
  }
}
