(** [restate H] is [exact H], but with [chance] hidden. Given a statement that differs from [H]'s,
    [exact] would start to list every key instead of failing. *)
From Unihash Require Import Chance.

Ltac restate H :=
  repeat match goal with name := _ |- _ => progress unfold name end;
  generalize H; cbv beta; generalize chance; intros ? proof; exact proof.
