package dev.outcry.tests.simulation;

import static dev.outcry.tests.simulation.World.check;

import dev.outcry.v1.ReconcileResponse;

/** Reconciles again and again while money moves, and must never find a difference. */
final class MoneyAuditor extends Client<ReconcileResponse> {
  private static final long PATIENCE_MS = 2000;

  private long giveUpAtMs;
  private boolean answeredInCalm;

  MoneyAuditor(Stage stage) {
    super(stage);
  }

  @Override
  boolean wantsCall() {
    return !answeredInCalm && world.chance(0.1);
  }

  @Override
  void open(Connection<ReconcileResponse> call) {
    giveUpAtMs = world.nowMs() + PATIENCE_MS;
    call.ask(
        gateway ->
            call.await(
                gateway.funds().reconciler().reconcile(),
                assets -> call.send(ReconcileResponse.newBuilder().addAllAssets(assets).build())));
  }

  @Override
  void receive(ReconcileResponse response) {
    check(
        response.getAssetsCount() == MoneyTruth.ASSETS.size()
            && response.getAssetsList().stream()
                .allMatch(asset -> asset.getDifferencesCount() == 0),
        "reconciling found a difference",
        response);
    giveUpAtMs = 0;
    answeredInCalm = !world.isStormy();
  }

  @Override
  void act(Connection<ReconcileResponse> call) {
    if (world.nowMs() >= giveUpAtMs) {
      hangUp();
    }
  }

  @Override
  boolean isFinished() {
    return answeredInCalm;
  }
}
