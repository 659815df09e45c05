(** Dietzfelbinger's multiply-add-shift: two different words get independent, uniform values. *)
From Unihash Require Export Counting.
From Unihash Require Import PowersOfTwo.

Section Integers.
  Local Open Scope Z_scope.

  (** What a high word leaves open of a multiplier [t] of [gap]: the top bits of [t], and the bits
      of the low word that [t] can move. *)
  Definition freedom gap t low := t / 2 ^ (128 - twos gap) + 2 ^ twos gap * (low / 2 ^ twos gap).

  Variable gap : Z.
  Hypotheses (Nonzero : gap <> 0) (Small : Z.abs gap < 2 ^ 64).

  Lemma twos_gap : 0 <= twos gap < 64.
  Proof. split; [now apply odd_part | now apply twos_lt]. Qed.

  Lemma top_bits t : 0 <= t < 2 ^ 128 -> 0 <= t / 2 ^ (128 - twos gap) < 2 ^ twos gap.
  Proof.
    intros T. pose proof twos_gap. apply quotient_range; [apply Z.pow_pos_nonneg; lia|].
    now rewrite <- Z.pow_add_r, Z.sub_add by lia.
  Qed.

  Lemma freedom_range t low : 0 <= t < 2 ^ 128 -> 0 <= low < 2 ^ 64 -> 0
    <= freedom gap t low < 2 ^ 64.
  Proof.
    intros T%top_bits L. pose proof twos_gap as S. unfold freedom.
    replace (2 ^ 64) with (2 ^ twos gap * 2 ^ (64 - twos gap)) in L |- *
      by (rewrite <- Z.pow_add_r by (clear - S; lia); f_equal; ring).
    apply quotient_range in L; [|apply Z.pow_pos_nonneg; [reflexivity | apply S]]. revert T L.
    clear.
    generalize (t / 2 ^ (128 - twos gap)), (low / 2 ^ twos gap), (2 ^ (64 - twos gap)),
      (2 ^ twos gap). nia.
  Qed.

  Lemma freedom_inj t u a b : 0 <= t < 2 ^ 128 -> 0 <= u < 2 ^ 128 ->
    (2 ^ 128 | gap * (t - u) - (a - b)) -> freedom gap t a = freedom gap u b -> t = u.
  Proof.
    intros T U D E. pose proof twos_gap as S.
    assert (P : 0 < 2 ^ twos gap /\ 0 < 2 ^ (128 - twos gap))
      by (split; apply Z.pow_pos_nonneg; lia).
    assert (G : (2 ^ twos gap | a - b)).
    { destruct D as [c D], (odd_part gap Nonzero) as [_ [v V]].
      replace (2 ^ 128) with (2 ^ twos gap * 2 ^ (128 - twos gap)) in D
        by (rewrite <- Z.pow_add_r by (clear - S; lia); f_equal; ring).
      exists ((2 * v + 1) * (t - u) - c * 2 ^ (128 - twos gap)). rewrite V in D at 1. clear - D.
      lia. }
    unfold freedom in E. rewrite !(Z.add_comm (_ / _)) in E.
    apply Z.div_mod_unique in E as [A B]; auto using top_bits.
    apply same_quotient in A; try easy. rewrite A, Z.sub_diag, Z.sub_0_r in D.
    apply (same_quotient (2 ^ (128 - twos gap))); try easy.
    apply multiplier_fixed; try easy. clear - S. lia.
  Qed.
End Integers.

Lemma top_lt v : top v < 2 ^ 64.
Proof. apply hi_lt, mod_pow2_lt. Qed.

Lemma low_128 v : v mod 2 ^ 128 = join (lo v) (top v).
Proof.
  assert (E : v mod 2 ^ 128 = join (lo v) (lo (hi v)))
    by now apply (N.mod_mul_r v (2 ^ 64) (2 ^ 64)).
  unfold top. now rewrite E, hi_join by apply lo_lt.
Qed.

Lemma top_lo_inj v w : top v = top w -> lo v = lo w -> v mod 2 ^ 128 = w mod 2 ^ 128.
Proof. intros T L. now rewrite !low_128, T, L. Qed.

(** An addend whose two words lie at [a] and [b]. *)
Definition addend k a b := join (num k a 8) (num k b 8).

Lemma addend_whole k a : addend k a (a + 8) = num k a 16.
Proof. symmetry. apply (digits_add 256 k a 8 8). Qed.

Lemma addend_lt k a b : below 256 k -> addend k a b < 2 ^ 128.
Proof. intros K. apply join_lt; now apply num_lt. Qed.

Lemma multiplier_difference v w v' w' :
  v mod 2 ^ 128 = w mod 2 ^ 128 -> top v' = top w' ->
  (2 ^ 128 | Z.of_N v' - Z.of_N w' - (Z.of_N v - Z.of_N w) - (Z.of_N (lo v') - Z.of_N (lo w')))%Z.
Proof.
  intros E T. exists
    (Z.of_N (v' / 2 ^ 128) - Z.of_N (w' / 2 ^ 128) - Z.of_N (v / 2 ^ 128) + Z.of_N (w / 2 ^ 128))%Z.
  assert (S : forall x, x = 2 ^ 128 * (x / 2 ^ 128) + (lo x + 2 ^ 64 * top x)).
  { intros x. fold (join (lo x) (top x)). rewrite <- low_128. apply N.div_mod'. }
  generalize (S v'), (S w'), (N.div_mod' v (2 ^ 128)), (N.div_mod' w (2 ^ 128)). rewrite E, T.
  clear.
  generalize (v / 2 ^ 128), (w / 2 ^ 128), (v' / 2 ^ 128), (w' / 2 ^ 128), (w mod 2 ^ 128). lia.
Qed.

Section Chances.
  Context {size : N}.
  Notation Pr := (probability 256 size).
  Implicit Types (f : (N -> N) -> bool) (k : N -> N).

  (** An addend at [a] makes the value uniform. *)
  Lemma addend_uniform a f (rest target : (N -> N) -> N) :
    a + 16 <= size -> ignores [(a, 16)] (fun k => (f k, rest k, target k)) ->
    (Pr (fun k => f k && (top (rest k + num k a 16) =? target k)%N) <= 1 // 2 ^ 64 * Pr f)%Q.
  Proof.
    intros Fit I.
    setoid_replace (1 // 2 ^ 64) with (2 ^ 64 // 256 ^ width [(a, 16)]) by reflexivity.
    apply (peel_code bytewise) with (code := fun k => lo (rest k + num k a 16)).
    - fields_fit.
    - intros k k' G%I. congruence.
    - intros k _ [F _]%andb_prop. auto using lo_lt.
    - intros k k' K K' [= _ R T]%I [_ E%N.eqb_eq]%andb_prop [_ E'%N.eqb_eq]%andb_prop C.
      rewrite <- R, <- T in *. split; [|easy].
      apply (addend_inj (rest k)); try now apply num_lt. apply top_lo_inj; congruence.
  Qed.

  (** With a multiplier at [t] too, the values of different words [x] and [x'] are independent. *)
  Lemma pair_uniform t a b f (x x' rest rest' target' : (N -> N) -> N) target :
    fit size [(t, 16); (a, 8); (b, 8)] ->
    ignores [(t, 16); (a, 8); (b, 8)] (fun k => (f k, x k, x' k, rest k, rest' k, target' k)) ->
    (forall k, below 256 k -> f k = true -> x k <> x' k /\ x k < 2 ^ 64 /\ x' k < 2 ^ 64) ->
    (Pr (fun k => f k && ((top (num k t 16 * x k + rest k + addend k a b) =? target) &&
                          (top (num k t 16 * x' k + rest' k + addend k a b) =? target' k))%N)
     <= 1 // 2 ^ 128 * Pr f)%Q.
  Proof.
    intros Fit I X.
    setoid_replace (1 // 2 ^ 128) with ((2 ^ 64 * 2 ^ 64) // 256 ^ width [(t, 16); (a, 8); (b, 8)])
      by reflexivity.
    set (gap k := (Z.of_N (x' k) - Z.of_N (x k))%Z).
    assert (Gap : forall k, below 256 k -> f k = true -> (gap k <> 0 /\ Z.abs (gap k) < 2 ^ 64)%Z).
    { intros k K F. specialize (X k K F). unfold gap. lia. }
    assert (T : forall k, below 256 k -> (0 <= Z.of_N (num k t 16) < 2 ^ 128)%Z).
    { intros k K. pose proof (num_lt k t 16 128 K). lia. }
    set (free k := freedom (gap k) (Z.of_N (num k t 16))
                     (Z.of_N (lo (num k t 16 * x' k + rest' k + addend k a b)))).
    assert (Free : forall k, below 256 k -> f k = true -> (0 <= free k < 2 ^ 64)%Z).
    { intros k K F. apply freedom_range; try apply Gap; auto.
      pose proof (lo_lt (num k t 16 * x' k + rest' k + addend k a b)). lia. }
    apply (peel_code bytewise) with
      (code := fun k => lo (num k t 16 * x k + rest k + addend k a b) + 2 ^ 64 * Z.to_N (free k)).
    - exact Fit.
    - intros k k' G%I. congruence.
    - intros k K [F _]%andb_prop. split; [easy|]. specialize (Free k K F).
      apply digit_lt; [apply lo_lt | lia].
    - intros k k' K K' [= _ E1 E2 E3 E4 E5]%I [F [A%N.eqb_eq B%N.eqb_eq]%andb_prop]%andb_prop
        [F' [A'%N.eqb_eq B'%N.eqb_eq]%andb_prop]%andb_prop [L C]%digit_inj; try apply lo_lt.
      apply Z2N.inj in C; try now apply Free. unfold free, gap in C.
      rewrite <- ?E1, <- ?E2, <- ?E3, <- ?E4, <- ?E5 in *. rewrite <- A' in A. rewrite <- B' in B.
      pose proof (top_lo_inj _ _ A L) as Same.
      pose proof (multiplier_difference _ _ _ _ Same B) as [c D].
      apply freedom_inj, N2Z.inj in C; try apply Gap; auto; [|exists c; clear - D; lia].
      rewrite <- C in Same. apply addend_inj in Same; auto using addend_lt.
      apply digit_inj in Same; now try apply num_lt.
  Qed.
End Chances.
