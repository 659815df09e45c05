(** Matrices over GF(2) as linear maps, and powers. *)
From Unihash Require Export Matrix Irreducible.

Lemma select_linear n column : linear (select n column).
Proof.
  intros a b. unfold select. rewrite xsum_xor. apply xsum_ext. intros j _. rewrite N.lxor_spec.
  destruct (N.testbit a j), (N.testbit b j); cbn [xorb]; ring.
Qed.

Lemma times_xor matrix a b : times matrix (a ⊕ b) = times matrix a ⊕ times matrix b.
Proof. apply select_linear. Qed.

Lemma linear_zero f : linear f -> f 0 = 0.
Proof. intros F. transitivity (f 0 ⊕ f 0); [exact (F 0 0) | ring]. Qed.

Lemma select_images f n v : linear f -> select n (fun j => f (2 ^ j)) v = f (v mod 2 ^ n).
Proof.
  intros F. unfold select.
  induction n using N.peano_ind; [now rewrite N.mod_1_r, (linear_zero f F)|].
  rewrite xsum_succ, IHn. transitivity (f (v mod 2 ^ n ⊕ if N.testbit v n then 2 ^ n else 0)).
  - rewrite F. destruct (N.testbit v n); [easy | now rewrite (linear_zero f F)].
  - f_equal. apply N.bits_inj. intros i. rewrite N.lxor_spec.
    replace (N.testbit (if N.testbit v n then 2 ^ n else 0) i) with (N.testbit v n && (n =? i))
      by (destruct (N.testbit v n); now rewrite ?N.pow2_bits_eqb, ?N.bits_0).
    destruct (N.eqb_spec n i) as [<-|].
    + rewrite N.mod_pow2_bits_high, N.mod_pow2_bits_low by lia. now destruct (N.testbit v n).
    + rewrite andb_false_r, xorb_false_r.
      destruct (N.lt_ge_cases i n);
        [now rewrite !N.mod_pow2_bits_low by lia | now rewrite !N.mod_pow2_bits_high by lia].
Qed.

Definition power x n := loop n 1 (fun _ v => v ⊗ x).

Lemma power_succ x n : power x (N.succ n) = power x n ⊗ x.
Proof. unfold power. now rewrite loop_succ. Qed.

Lemma power_add x a b : power x (a + b) = power x a ⊗ power x b.
Proof.
  induction a using N.peano_ind; [reflexivity|]. rewrite N.add_succ_l, !power_succ, IHa. ring.
Qed.

Lemma power_cancels p x n y : irreducible p -> x <> 0 -> x < 2 ^ N.log2 p -> power x n ⊗ y
  ≡ 0 ⟨p⟩ -> y ≡ 0 ⟨p⟩.
Proof.
  intros I X L. induction n using N.peano_ind; [easy|]. intros H.
  apply IHn, (cancel_factor p x _ I X L).
  etransitivity; [|exact H]. rewrite power_succ. ring_congruent.
Qed.

Lemma horner_succ n c x : horner (N.succ n) c x = horner n c x ⊗ x ⊕ c n.
Proof. unfold horner. now rewrite loop_succ. Qed.

Lemma geometric_sum x n : (x ⊕ 1) ⊗ horner n (fun _ => 1) x = power x n ⊕ 1.
Proof.
  induction n using N.peano_ind; [now rewrite clmul_comm|]. rewrite horner_succ, power_succ.
  rewrite (xor_move _ _ _ (eq_trans (N.lxor_comm _ _) (eq_sym IHn))). ring.
Qed.

Lemma squarings_power p n x : squarings p n x ≡ power x (2 ^ n) ⟨p⟩.
Proof.
  induction n using N.peano_ind; [reflexivity|]. rewrite squarings_succ, IHn, <- power_add.
  apply equal_congruent. f_equal. rewrite N.pow_succ_r'. lia.
Qed.
