package dev.outcry.cli.audit;

import com.google.common.base.CaseFormat;
import com.google.protobuf.Descriptors.EnumValueDescriptor;
import com.google.protobuf.Descriptors.FieldDescriptor;
import com.google.protobuf.Message;
import dev.outcry.client.Units;
import dev.outcry.matcher.audit.AccountHistory;
import dev.outcry.v1.Instrument;
import dev.outcry.v1.Movement;
import dev.outcry.v1.Outcome;
import dev.outcry.v1.RejectReason;
import dev.outcry.v1.Report;
import dev.outcry.v1.Request;
import dev.outcry.v1.SubmitMovementResponse;
import dev.outcry.wire.EnumWords;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;

/** Turns history into rows of named cells. A cell has the name that its field has in the API. */
final class HistoryRows implements AccountHistory.Listener {
  private static final Set<String> PRICES = Set.of("price", "stop_price");
  private static final Set<String> QUANTITIES =
      Set.of("quantity", "filled", "open", "display", "max_position");

  private final String account;
  private final Consumer<Map<String, String>> rows;

  HistoryRows(String account, Consumer<Map<String, String>> rows) {
    this.account = account;
    this.rows = rows;
  }

  @Override
  public void request(long timeNs, Instrument instrument, Request request, Outcome outcome) {
    boolean rejected = outcome.getRejectReason() != RejectReason.REJECT_REASON_UNSPECIFIED;
    String action = request.getActionCase().name().toLowerCase(Locale.ROOT);
    Map<String, String> row = row(timeNs, instrument, rejected ? "rejection" : "request", action);
    add(row, "", request.toBuilder().clearSymbol().clearNumber().build(), Units.of(instrument));
    if (outcome.getSequence() != 0) {
      row.put("sequence", Long.toUnsignedString(outcome.getSequence()));
    }
    if (rejected) {
      row.put("reason", EnumWords.of(outcome.getRejectReason()));
      add(row, "", outcome.getShortfall(), Units.of(instrument));
    }
    rows.accept(row);
  }

  @Override
  public void action(long timeNs, Instrument instrument, Message action) {
    String type = action.getDescriptorForType().getName().replace("Request", "");
    String name = CaseFormat.UPPER_CAMEL.to(CaseFormat.LOWER_UNDERSCORE, type);
    Map<String, String> row = row(timeNs, instrument, "request", name);
    add(row, "", action, Units.of(instrument));
    rows.accept(row);
  }

  @Override
  public void movement(long timeNs, Movement movement, SubmitMovementResponse response) {
    boolean rejected = response.getRejectReason() != RejectReason.REJECT_REASON_UNSPECIFIED;
    Instrument none = Instrument.getDefaultInstance();
    Map<String, String> row =
        row(timeNs, none, rejected ? "rejection" : "movement", EnumWords.of(movement.getKind()));
    add(row, "", movement.toBuilder().clearKind().build(), Units.of(none));
    if (rejected) {
      row.put("reason", EnumWords.of(response.getRejectReason()));
      add(row, "", response.getShortfall(), Units.of(none));
    }
    rows.accept(row);
  }

  @Override
  public void report(Instrument instrument, Report report) {
    Map<String, String> row =
        row(report.getTimeNs(), instrument, "report", EnumWords.of(report.getType()));
    Units units = Units.of(instrument);
    row.put("sequence", Long.toUnsignedString(report.getSequence()));
    row.put("open", units.quantity(0).toPlainString());
    add(row, "", report.getOrder(), units);
    if (report.hasFill()) {
      row.put("fill_price", units.price(0).toPlainString());
      add(row, "fill_", report.getFill(), units);
    }
    String reason = row.remove("end_reason");
    if (reason != null) {
      row.put("reason", reason);
    }
    rows.accept(row);
  }

  private Map<String, String> row(long timeNs, Instrument instrument, String kind, String event) {
    Map<String, String> row = new LinkedHashMap<>();
    row.put("time", Instant.EPOCH.plusNanos(timeNs).toString());
    if (!instrument.getSymbol().isEmpty()) {
      row.put("symbol", instrument.getSymbol());
    }
    row.put("account", account);
    row.put("kind", kind);
    row.put("event", event);
    return row;
  }

  private static void add(Map<String, String> row, String prefix, Message message, Units units) {
    if (message.getDescriptorForType().findFieldByName("order_id") != null) {
      row.put("order_id", "0");
    }
    message
        .getAllFields()
        .forEach(
            (field, value) -> {
              if (value instanceof Message inner) {
                add(row, prefix, inner, units);
              } else {
                row.put(prefix + field.getName(), text(field, value, units));
              }
            });
  }

  private static String text(FieldDescriptor field, Object value, Units units) {
    if (value instanceof EnumValueDescriptor name) {
      String type =
          CaseFormat.UPPER_CAMEL.to(CaseFormat.UPPER_UNDERSCORE, name.getType().getName());
      return name.getName().replace(type + "_", "").toLowerCase(Locale.ROOT);
    }
    if (!(value instanceof Long number)) {
      return value.toString();
    }
    if (PRICES.contains(field.getName())) {
      return units.price(number).toPlainString();
    }
    if (QUANTITIES.contains(field.getName())) {
      return units.quantity(number).toPlainString();
    }
    boolean unsigned = field.getType() == FieldDescriptor.Type.UINT64;
    return unsigned ? Long.toUnsignedString(number) : number.toString();
  }
}
