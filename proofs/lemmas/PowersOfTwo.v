(** Division by powers of two in the integers. *)
From Coq Require Export Znumtheory.
From Coq Require Import Zpow_facts.
From Unihash Require Export Basics.
Local Open Scope Z_scope.

(** The largest power of two that divides a number. *)
Fixpoint twos_positive p := match p with xO p => Z.succ (twos_positive p) | _ => 0 end.
Definition twos z := match z with 0 => 0 | Zpos p | Zneg p => twos_positive p end.

Lemma odd_part z : z <> 0 -> 0 <= twos z /\ exists u, z = 2 ^ twos z * (2 * u + 1).
Proof.
  assert (P : forall p, 0 <= twos_positive p /\ exists u,
    Zpos p = 2 ^ twos_positive p * (2 * u + 1)).
  { induction p as [p _|p [S [u E]]|]; cbn [twos_positive]; (split; [lia|]).
    - exists (Zpos p). lia.
    - exists u. rewrite Z.pow_succ_r by easy. lia.
    - now exists 0. }
  destruct z as [|p|p]; [easy | intros _; apply P | intros _].
  destruct (P p) as [S [u E]]. split; [easy|]. exists (- u - 1). cbn [twos]. lia.
Qed.

Lemma twos_lt z w : z <> 0 -> 0 <= w -> Z.abs z < 2 ^ w -> twos z < w.
Proof.
  intros [S [u E]]%odd_part W B. apply (Z.pow_lt_mono_r_iff 2); try easy.
  set (g := 2 ^ twos z) in *. assert (G : 0 < g) by now apply Z.pow_pos_nonneg. clearbody g.
  assert (u < 0 \/ 0 <= u) as [|] by lia; nia.
Qed.

Lemma odd_cancel n u a : 0 <= n -> (2 ^ n | (2 * u + 1) * a) -> (2 ^ n | a).
Proof.
  intros N H. apply (Gauss _ _ _ H), rel_prime_sym, rel_prime_Zpower_r; [easy|].
  apply bezout_rel_prime, (Bezout_intro _ _ _ 1 (- u)). ring.
Qed.

(** A multiple of [z] modulo [2 ^ w] fixes all but the top [twos z] bits of the multiplier. *)
Lemma multiplier_fixed z w a : z <> 0 -> twos z <= w -> (2 ^ w | z * a) -> (2 ^ (w - twos z) | a).
Proof.
  intros [S [u E]]%odd_part W H. apply (odd_cancel _ u); [lia|].
  apply (Z.mul_divide_cancel_l _ _ (2 ^ twos z)); [now apply Z.pow_nonzero|].
  rewrite Z.mul_assoc, <- E, <- Z.pow_add_r, Zplus_minus by lia. exact H.
Qed.

Lemma small_multiple m a : (m | a) -> - m < a < m -> a = 0.
Proof. intros [c ->] H. assert (c = 0) by nia. now subst. Qed.

Lemma same_quotient m a b : 0 < m -> (m | a - b) -> a / m = b / m -> a = b.
Proof.
  intros M [c E]. replace a with (b + c * m) by lia. rewrite Z.div_add by lia.
  generalize (b / m). intros. replace c with 0; lia.
Qed.

Lemma quotient_range m n a : 0 < m -> 0 <= a < m * n -> 0 <= a / m < n.
Proof. split; [now apply Z.div_pos | now apply Z.div_lt_upper_bound]. Qed.
