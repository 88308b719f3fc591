package dev.outcry.gateway.market;

import dev.outcry.log.v1.MarketEvents;
import dev.outcry.v1.GetInstrumentResponse;
import dev.outcry.v1.StreamStatusResponse;
import java.util.Iterator;
import java.util.List;

/** A market's terms, phase, ticker and running candle. */
public final class StatusView extends LiveView<StreamStatusResponse> {
  private final StreamStatusResponse.Builder latest = StreamStatusResponse.newBuilder();

  @Override
  int backlogBytes() {
    return 0;
  }

  public GetInstrumentResponse instrument() {
    return GetInstrumentResponse.newBuilder()
        .setStatus(latest.getStatus())
        .setTicker(latest.getTicker())
        .build();
  }

  @Override
  void apply(MarketEvents events) {
    if (events.hasStatus()) {
      latest.setStatus(events.getStatus());
    }
    if (events.hasTicker()) {
      latest.setTicker(events.getTicker());
    }
    if (events.hasCandle()) {
      latest.setCandle(events.getCandle());
    }
    if (hasSubscribers() && (events.hasStatus() || events.hasTicker() || events.hasCandle())) {
      publish(latest.build());
    }
  }

  @Override
  Iterator<StreamStatusResponse> snapshot() {
    return List.of(latest.build()).iterator();
  }
}
