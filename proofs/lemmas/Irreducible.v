(** A test that proves a polynomial irreducible, after Berlekamp. If n squarings give x back, each
    element divides its own square, and so has an idempotent multiple. If linear algebra then finds
    no idempotent but 0 and 1, each element is zero or a unit. *)
From Unihash Require Export Polynomials.

(** Gaussian elimination: is the linear map [f] one-to-one on numbers of [n] bits? *)
Fixpoint full_rank (n : nat) (f : N -> N) :=
  match n with
  | O => true
  | S n =>
      let v := f (2 ^ N.of_nat n) in
      negb (v =? 0) && full_rank n (fun a => cancel_top v (N.log2 v) (f a))
  end.

Definition linear f := forall a b, f (a ⊕ b) = f a ⊕ f b.

Lemma full_rank_kernel n : forall f a,
  linear f -> full_rank n f = true -> a < 2 ^ N.of_nat n -> f a = 0 -> a = 0.
Proof.
  induction n as [|n IH]; intros f a F T A Z; [cbn in A; lia|].
  cbn [full_rank] in T. apply andb_prop in T as [V%negb_true_iff%N.eqb_neq T].
  rewrite Nat2N.inj_succ in A. set (last := 2 ^ N.of_nat n) in *.
  assert (G : linear (fun a => cancel_top (f last) (N.log2 (f last)) (f a))).
  { intros x y. unfold cancel_top. rewrite F, N.lxor_spec.
    destruct (N.testbit (f x) _), (N.testbit (f y) _); cbn [xorb]; ring. }
  destruct (N.testbit a (N.of_nat n)) eqn:B.
  - enough (E : a ⊕ last = 0) by (apply N.lxor_eq in E; congruence). apply (IH _ _ G T).
    + apply top_bit_clear; [apply xor_lt; [easy | apply N.pow_lt_mono_r; lia]|].
      unfold last. now rewrite N.lxor_spec, B, N.pow2_bits_true.
    + unfold cancel_top. rewrite F, Z, N.lxor_0_l, N.bit_log2 by easy. ring.
  - apply (IH _ _ G T); [now apply top_bit_clear | now rewrite Z].
Qed.

Definition field_test p :=
  let n := N.log2 p in
  (1 <? p) && (squarings p (N.succ (n - 1)) 2 =? 2) &&
  full_rank (N.to_nat (n - 1)) (fun a => rem p (2 ⊗ a ⊗ (2 ⊗ a) ⊕ 2 ⊗ a)).

Lemma squarings_succ p n a : squarings p (N.succ n) a ≡ squarings p n a ⊗ squarings p n a ⟨p⟩.
Proof. unfold squarings. rewrite loop_succ. apply rem_congruent. Qed.

Lemma squarings_fix_all p n : squarings p n 2 = 2 -> forall a, squarings p n a ≡ a ⟨p⟩.
Proof.
  assert (Bit : forall b, squarings p n (N.b2n b) ≡ N.b2n b ⟨p⟩).
  { intros b. induction n using N.peano_ind; [easy|]. rewrite squarings_succ, IHn. now destruct b. }
  assert (Step : forall b a,
    squarings p n (b ⊕ 2 ⊗ a) ≡ squarings p n b ⊕ squarings p n 2 ⊗ squarings p n a ⟨p⟩).
  { intros b a. clear Bit. induction n using N.peano_ind; [easy|].
    rewrite !squarings_succ, IHn. ring_congruent. }
  intros X a. rewrite X in Step. induction a using N.binary_ind; [apply (Bit false) | |].
  - rewrite double_clmul, <- (N.lxor_0_l (2 ⊗ a)), Step, IHa. now rewrite (Bit false).
  - rewrite succ_double_xor, double_clmul, Step, IHa. now rewrite (Bit true).
Qed.

Lemma squarings_multiple p n a : exists c, squarings p n a ≡ a ⊗ c ⟨p⟩.
Proof.
  induction n as [|n [c H]] using N.peano_ind;
    [exists 1; change (a ≡ a ⊗ 1 ⟨p⟩) | exists (a ⊗ c ⊗ c)];
    rewrite ?squarings_succ, ?H; ring_congruent.
Qed.

Lemma zero_or_unit p a : field_test p = true -> a ≡ 0 ⟨p⟩ \/ exists c, a ⊗ c ≡ 1 ⟨p⟩.
Proof.
  intros [[P%N.ltb_lt X%N.eqb_eq]%andb_prop T]%andb_prop. assert (P0 : p <> 0) by lia.
  pose proof (squarings_fix_all _ _ X a) as A.
  destruct (squarings_multiple p (N.log2 p - 1) a) as [c C].
  rewrite squarings_succ, C in A. set (e := a ⊗ (c ⊗ c)).
  assert (AE : a ⊗ e ≡ a ⟨p⟩) by (etransitivity; [|exact A]; unfold e; ring_congruent).
  assert (E : rem p e ⊗ rem p e ⊕ rem p e ≡ 0 ⟨p⟩).
  { apply congruent_xor. rewrite rem_congruent.
    transitivity (a ⊗ e ⊗ (c ⊗ c)); [unfold e; ring_congruent | now rewrite AE]. }
  assert (K : forall h, 2 * h <= rem p e -> 2 ⊗ h ⊗ (2 ⊗ h) ⊕ 2 ⊗ h ≡ 0 ⟨p⟩ -> h = 0).
  { intros h H Z. refine (full_rank_kernel _ _ h _ T _ _).
    - intros x y. rewrite <- rem_xor by easy. f_equal. ring.
    - pose proof (rem_lt p e P0) as R. pose proof (N.log2_pos p P).
      rewrite N2Nat.id. rewrite (pow2_split 1 (N.log2 p)) in R by lia. lia.
    - now apply (rem_equal p _ 0). }
  pose proof (rem_congruent p e) as R. clear T X.
  destruct (rem p e) as [|h _|h _] using N.binary_ind.
  - left. rewrite <- AE, <- R. ring_congruent.
  - left. rewrite <- AE, <- R, (K h); [cbn [N.double]; ring_congruent | lia | exact E].
  - right. exists (c ⊗ c). fold e. rewrite <- R, (K h); [easy | lia |].
    etransitivity; [|exact E]. apply equal_congruent.
    rewrite (succ_double_xor h), (double_clmul h). ring.
Qed.

Theorem field_test_sound p : field_test p = true -> irreducible p.
Proof.
  intros T. assert (P : 1 < p) by (now apply andb_prop in T as [[P%N.ltb_lt _]%andb_prop _]).
  split; [easy|]. intros a b E.
  assert (One : forall x y, x ⊗ y = p -> x ≡ 0 ⟨p⟩ -> y = 1).
  { clear T. intros x y XY [c X].
    assert (Z : (c ⊗ y ⊕ 1) ⊗ p = 0) by (transitivity (x ⊗ y ⊕ p); [rewrite X | rewrite XY]; ring).
    destruct (N.eq_dec (c ⊗ y) 1) as [U|U].
    - assert (C : c <> 0) by now intros ->.
      assert (Y : y <> 0) by (intros ->; now rewrite clmul_comm in U).
      pose proof (clmul_ge c y C Y). destruct (N.log2_spec y) as [_ L]; [lia|].
      rewrite N.pow_succ_r' in L. lia.
    - rewrite <- N.lxor_eq_0_iff in U. pose proof (clmul_ge _ p U).
      pose proof (pow2_pos (N.log2 p)). lia. }
  destruct (zero_or_unit p a T) as [A|[c C]]; [right; now apply (One a) | left].
  apply (One b); [now rewrite clmul_comm|]. transitivity (a ⊗ c ⊗ b); [now rewrite C|].
  exists c. rewrite <- E. ring.
Qed.

Theorem p32_irreducible : irreducible p32.
Proof. apply field_test_sound. vm_compute. reflexivity. Qed.

Theorem p64_irreducible : irreducible p64.
Proof. apply field_test_sound. vm_compute. reflexivity. Qed.

Theorem p128_irreducible : irreducible p128.
Proof. apply field_test_sound. vm_compute. reflexivity. Qed.
