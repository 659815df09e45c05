(** Several outputs under a shifted key: the bounds multiply if each output determines a key word
    that no earlier one depends on. *)
From Unihash Require Export Families Counting.

Lemma every_succ n f : every (N.succ n) f = every n f && f n.
Proof. unfold every. now rewrite loop_succ. Qed.

Lemma every_spec n f : every n f = true <-> forall o, o < n -> f o = true.
Proof.
  induction n using N.peano_ind; [split; [lia | reflexivity]|].
  rewrite every_succ, andb_true_iff, IHn.
  split; [intros [H L] o O; destruct (N.eq_dec o n) as [->|]; [easy|] | intros H; split; intros];
    apply H; lia.
Qed.

Lemma many_outputs w size (holds : N -> (N -> N) -> bool) place n :
  (forall o, o < n -> place o < size) ->
  (forall o later, o < later -> ignores [(place later, 1)] (holds o)) ->
  (forall o k k', below (2 ^ w) k -> below (2 ^ w) k' -> agree [(place o, 1)] k k' ->
     holds o k = true -> holds o k' = true -> k (place o) = k' (place o)) ->
  (probability (2 ^ w) size (fun k => every n (fun o => holds o k)) <= 1 // 2 ^ (w * n))%Q.
Proof.
  intros Fit Later Determines. pose proof (pow2_pos w) as Q. rewrite N.pow_mul_r.
  induction n using N.peano_ind; [apply (Pr_le_1 Q)|].
  apply (Pr_weaken Q (fun k => every n (fun o => holds o k) && holds n k));
    [|intros k _; now rewrite every_succ].
  eapply Qle_trans; [apply (peel_unique Q [(place n, 1)])|].
  - specialize (Fit n). fields_fit.
  - intros k k' G. apply loop_ext. intros o all O. now rewrite (Later o n O k k').
  - intros k k' K K' G _ E E'. cbn [equal_in]. rewrite !digits_1. auto.
  - eapply Qle_trans; [apply scale_le, IHn; intros; apply Fit; lia|].
    change (width _) with 1. rewrite ratio_mul, N.pow_1_r, N.pow_succ_r'. apply Qle_refl.
Qed.

(** Two messages of whole pairs, and the last pair in which they differ. *)
Lemma last_different_pair a b : a <> b -> len a = len b -> len a mod 2 = 0 ->
  exists s t, t < len a / 2 /\ paired (get a) 0 s t <> paired (get b) 0 s t /\
    forall s x, t < x < len a / 2 -> paired (get a) 0 s x = paired (get b) 0 s x.
Proof.
  intros D L Even.
  destruct (last_pair (len a / 2) (paired (get a) 0) (paired (get b) 0)) as [H|]; [|easy].
  destruct (get_differ a b D L) as (i & I & []).
  specialize (H (if i mod 2 =? 0 then Left else Right) (i / 2)). unfold paired in H.
  replace (2 * _ + _) with i in H by (destruct (N.eqb_spec (i mod 2) 0); cbn [pick]; lia).
  apply H. lia.
Qed.

(** The key word that output [o] puts opposite side [s] of pair [t]. *)
Definition opposite s t o := 2 * (o + t) + pick (other s) 0 1.

Lemma opposite_only s t later k k' o s' x : agree [(opposite s t later, 1)] k k' ->
  s' = s \/ o + x <> later + t -> paired k o s' x = paired k' o s' x.
Proof.
  intros G H. apply G. unfold opposite.
  destruct s, s', H; try discriminate; cbn [outside other pick]; lia.
Qed.

Lemma opposite_fits s t o n outputs size :
  t < n / 2 -> n + 2 * outputs <= size + 2 -> o < outputs -> opposite s t o < size.
Proof. unfold opposite. destruct s; cbn [other pick]; lia. Qed.
