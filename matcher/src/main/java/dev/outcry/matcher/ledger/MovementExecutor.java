package dev.outcry.matcher.ledger;

import static dev.outcry.v1.RejectReason.REJECT_REASON_AMOUNT_TOO_LARGE;
import static dev.outcry.v1.RejectReason.REJECT_REASON_ASSET_HALTED;
import static dev.outcry.v1.RejectReason.REJECT_REASON_FUNDS_OUT_OF_REACH;
import static dev.outcry.v1.RejectReason.REJECT_REASON_INSUFFICIENT_FUNDS;
import static dev.outcry.v1.RejectReason.REJECT_REASON_INVALID_ACCOUNT;
import static dev.outcry.v1.RejectReason.REJECT_REASON_INVALID_MOVEMENT_ID;
import static dev.outcry.v1.RejectReason.REJECT_REASON_INVALID_REQUEST;
import static dev.outcry.v1.RejectReason.REJECT_REASON_MOVEMENT_ID_REUSED;
import static dev.outcry.v1.RejectReason.REJECT_REASON_TOO_MANY_MOVEMENTS;
import static dev.outcry.v1.RejectReason.REJECT_REASON_UNKNOWN_ASSET;
import static dev.outcry.v1.RejectReason.REJECT_REASON_UNKNOWN_WITHDRAWAL;
import static dev.outcry.v1.RejectReason.REJECT_REASON_WITHDRAWAL_ALREADY_ENDED;

import dev.outcry.log.LogAmounts;
import dev.outcry.log.v1.MovementCommand;
import dev.outcry.log.v1.MovementResult;
import dev.outcry.log.v1.Result;
import dev.outcry.matcher.ledger.MovementIds.Digest;
import dev.outcry.matcher.ledger.MovementIds.State;
import dev.outcry.v1.Movement;
import dev.outcry.v1.MovementKind;
import dev.outcry.v1.RejectReason;
import dev.outcry.v1.SubmitMovementResponse;
import dev.outcry.wire.Amounts;
import dev.outcry.wire.Names;
import java.math.BigInteger;
import java.util.Objects;

/**
 * Runs deposits, withdrawals and transfers, on their asset's home partition. An id is used up by a
 * movement that takes effect, and by a refusal for lack of money. Any other answer changes nothing.
 */
public final class MovementExecutor {
  private static final RejectReason ACCEPTED = RejectReason.REJECT_REASON_UNSPECIFIED;
  private static final int MAX_ID_BYTES = 128;

  private final Ledger ledger;
  private final ShortfallPolicy shortfalls;
  private long timeNs;

  public MovementExecutor(Ledger ledger, ShortfallPolicy shortfalls) {
    this.ledger = ledger;
    this.shortfalls = shortfalls;
  }

  /** Returns the movement's result, or the money that must be gathered first. */
  public Result run(MovementCommand command, long nowNs) {
    timeNs = nowNs;
    Movement given = command.getMovement();
    RejectReason fault = check(given, command.getScale());
    if (fault != ACCEPTED) {
      return answer(response(fault));
    }
    AssetLedger asset = ledger.obtain(given.getAsset());
    return endsWithdrawal(given) ? endWithdrawal(asset, given) : runOnce(asset, given);
  }

  private static RejectReason check(Movement movement, int scale) {
    MovementKind kind = movement.getKind();
    boolean transfer = kind == MovementKind.MOVEMENT_KIND_TRANSFER;
    if (kind == MovementKind.MOVEMENT_KIND_UNSPECIFIED
        || kind == MovementKind.UNRECOGNIZED
        || (!transfer && !movement.getToAccount().isEmpty())) {
      return REJECT_REASON_INVALID_REQUEST;
    }
    if (!Names.isAsset(movement.getAsset())) {
      return REJECT_REASON_UNKNOWN_ASSET;
    }
    if (movement.getId().isEmpty()
        || movement.getIdBytes().size() > MAX_ID_BYTES
        || movement.getId().chars().anyMatch(Character::isISOControl)) {
      return REJECT_REASON_INVALID_MOVEMENT_ID;
    }
    if (endsWithdrawal(movement)) {
      return ACCEPTED;
    }
    if (!Names.isHolder(movement.getAccount())
        || (transfer && !Names.isHolder(movement.getToAccount()))) {
      return REJECT_REASON_INVALID_ACCOUNT;
    }
    return Amounts.check(movement.getAmount(), scale);
  }

  private static boolean endsWithdrawal(Movement movement) {
    return movement.getKind() == MovementKind.MOVEMENT_KIND_CONFIRM_WITHDRAWAL
        || movement.getKind() == MovementKind.MOVEMENT_KIND_VOID_WITHDRAWAL;
  }

  private Result runOnce(AssetLedger asset, Movement given) {
    BigInteger amount = LogAmounts.parse(given.getAmount());
    Digest id = Digest.of(given.getId());
    // No account's name has a line break, so different terms never give the same text.
    Digest terms =
        Digest.of(
            given.getKindValue()
                + "\n"
                + given.getAccount()
                + "\n"
                + given.getToAccount()
                + "\n"
                + amount);
    int known = asset.ids.find(id);
    if (known != MovementIds.ABSENT) {
      return asset.ids.hasTerms(known, terms)
          ? answer(firstResponse(asset, known, amount).setRepeated(true))
          : answer(response(REJECT_REASON_MOVEMENT_ID_REUSED));
    }
    if (asset.isHalted() || asset.ids.isFull()) {
      return answer(
          response(
              asset.isHalted() ? REJECT_REASON_ASSET_HALTED : REJECT_REASON_TOO_MANY_MOVEMENTS));
    }
    String account = given.getAccount();
    BigInteger free = asset.freeOf(account);
    if (given.getKind() == MovementKind.MOVEMENT_KIND_DEPOSIT) {
      if (asset.supply.add(amount).compareTo(AssetLedger.MAX_SUPPLY) > 0) {
        return answer(response(REJECT_REASON_AMOUNT_TOO_LARGE));
      }
    } else if (free.compareTo(amount) < 0 || account.equals(Names.FEES)) {
      // Another partition's share of the fees may be negative, so this one's proves nothing alone.
      RejectReason refusal = shortfalls.refusal(account, asset.code);
      if (refusal == null) {
        return Result.newBuilder()
            .setNeed(ShortfallPolicy.need(account, asset.code, amount))
            .build();
      }
      if (refusal == REJECT_REASON_FUNDS_OUT_OF_REACH) {
        return answer(lack(refusal, asset, amount, free));
      }
      if (free.compareTo(amount) < 0) {
        remember(asset, id, terms, State.REFUSED, free);
        return answer(lack(refusal, asset, amount, free));
      }
    }
    Movement movement = given.toBuilder().setAmount(LogAmounts.format(amount)).build();
    remember(asset, id, terms, apply(asset, movement, amount), free);
    return applied(movement);
  }

  private void remember(AssetLedger asset, Digest id, Digest terms, State state, BigInteger free) {
    asset.ids.add(id, terms, state, new Amount(free));
    ledger.size++;
  }

  private static State apply(AssetLedger asset, Movement movement, BigInteger units) {
    Amount amount = new Amount(units);
    LocalBalance balance = asset.obtain(movement.getAccount());
    switch (movement.getKind()) {
      case MOVEMENT_KIND_DEPOSIT -> {
        balance.free.add(amount);
        asset.supply = asset.supply.add(units);
      }
      case MOVEMENT_KIND_WITHDRAWAL -> {
        balance.free.subtract(amount);
        asset.supply = asset.supply.subtract(units);
      }
      case MOVEMENT_KIND_TRANSFER -> {
        balance.free.subtract(amount);
        asset.obtain(movement.getToAccount()).free.add(amount);
      }
      default -> {
        balance.hold(amount);
        asset.pendingWithdrawals.put(movement.getId(), movement);
        return State.PENDING;
      }
    }
    return State.DONE;
  }

  private Result endWithdrawal(AssetLedger asset, Movement request) {
    boolean confirms = request.getKind() == MovementKind.MOVEMENT_KIND_CONFIRM_WITHDRAWAL;
    State end = confirms ? State.CONFIRMED : State.VOIDED;
    int entry = asset.ids.find(Digest.of(request.getId()));
    State state = entry == MovementIds.ABSENT ? State.DONE : asset.ids.state(entry);
    if (state == State.DONE || state == State.REFUSED) {
      return answer(response(REJECT_REASON_UNKNOWN_WITHDRAWAL));
    }
    if (state != State.PENDING) {
      return answer(
          state == end
              ? response(ACCEPTED).setRepeated(true)
              : response(REJECT_REASON_WITHDRAWAL_ALREADY_ENDED));
    }
    if (asset.isHalted()) {
      return answer(response(REJECT_REASON_ASSET_HALTED));
    }
    Movement pending = Objects.requireNonNull(asset.pendingWithdrawals.remove(request.getId()));
    BigInteger amount = LogAmounts.parse(pending.getAmount());
    asset.obtain(pending.getAccount()).release(new Amount(amount));
    if (confirms) {
      apply(
          asset,
          pending.toBuilder().setKind(MovementKind.MOVEMENT_KIND_WITHDRAWAL).build(),
          amount);
    }
    asset.ids.setState(entry, end);
    return applied(pending.toBuilder().setKind(request.getKind()).build());
  }

  private static SubmitMovementResponse.Builder firstResponse(
      AssetLedger asset, int entry, BigInteger amount) {
    return asset.ids.state(entry) == State.REFUSED
        ? lack(
            REJECT_REASON_INSUFFICIENT_FUNDS, asset, amount, asset.ids.freeAtRefusal(entry).value())
        : response(ACCEPTED);
  }

  private static SubmitMovementResponse.Builder lack(
      RejectReason reason, AssetLedger asset, BigInteger needed, BigInteger free) {
    return response(reason).setShortfall(ShortfallPolicy.shortfall(asset.code, needed, free));
  }

  private static SubmitMovementResponse.Builder response(RejectReason reason) {
    return SubmitMovementResponse.newBuilder().setRejectReason(reason);
  }

  private static Result answer(SubmitMovementResponse.Builder response) {
    return Result.newBuilder()
        .setMovement(MovementResult.newBuilder().setResponse(response))
        .build();
  }

  private Result applied(Movement movement) {
    return Result.newBuilder()
        .setMovement(MovementResult.newBuilder().setApplied(movement).setTimeNs(timeNs))
        .build();
  }
}
