(** A polynomial with n coefficients has fewer than n roots, in any commutative ring modulo a prime
    ideal. [null] says that an element lies in the ideal. *)
From Coq Require Import Ring.
From Unihash Require Import Basics.

Section Roots.
  Context {T : Type} {zero one : T} {add mul sub : T -> T -> T} {opp : T -> T}.
  Hypothesis laws : ring_theory zero one add mul sub opp eq.
  Add Ring ring_laws : laws.

  Variable null : T -> Prop.
  Hypothesis null_zero : null zero.
  Hypothesis null_sub : forall a b, null a -> null b -> null (sub a b).
  Hypothesis null_mul : forall a b, null a -> null (mul a b).
  Hypothesis null_prime : forall a b, null (mul a b) -> null a \/ null b.

  Notation horner n c x := (loop n zero (fun i v => add (mul v x) (c i))).

  Lemma divide n (c : N -> T) x r :
    sub (horner (N.succ n) c x) (horner (N.succ n) c r) =
    mul (sub x r) (horner n (fun i => horner (N.succ i) c r) x).
  Proof.
    induction n using N.peano_ind; [rewrite !loop_succ, !loop_0; ring|].
    rewrite !(loop_succ (N.succ n)). cbv beta in *.
    rewrite (loop_succ n _ (fun i v => add _ (loop _ _ _))).
    set (quotient := loop n _ _) in *. set (X := horner (N.succ n) c x) in *.
    set (R := horner (N.succ n) c r) in *.
    transitivity (add (mul (sub X R) x) (mul (sub x r) R)); [|rewrite IHn]; ring.
  Qed.

  (** If the polynomial is [d] at n points, it is the constant [d]. *)
  Theorem many_roots (point : N -> T) n : forall (c : N -> T) d roots,
    NoDup roots -> n <= len roots ->
    (forall x y, In x roots -> In y roots -> null (sub (point x) (point y)) -> x = y) ->
    (forall x, In x roots -> null (sub (horner n c (point x)) d)) ->
    forall i, i < n -> null (sub (c i) (if i =? n - 1 then d else zero)).
  Proof.
    assert (same : forall a b, null a -> a = b -> null b) by congruence.
    induction n using N.peano_ind; intros c d roots D L Apart Root i I; [lia|].
    destruct D as [|r roots R D]; [cbn in L; lia|]. rewrite len_cons in L.
    assert (Q : forall j, j < n -> null (horner (N.succ j) c (point r))).
    { intros j J. eapply same.
      - apply (IHn (fun i => horner (N.succ i) c (point r)) zero roots D) with (i := j);
          [lia | intros; apply Apart; cbn; auto | | easy].
        intros x X. pose proof (divide n c (point x) (point r)) as E.
        edestruct null_prime as [H|H]; [eapply same; [|exact E] | |].
        + eapply same; [apply null_sub; [apply (Root x) | apply (Root r)]; cbn; auto | ring].
        + apply Apart in H; cbn; auto. congruence.
        + eapply same; [exact H | cbv beta; ring].
      - destruct (j =? n - 1); ring. }
    assert (P : null (mul (horner i c (point r)) (point r))).
    { apply null_mul.
      destruct (N.zero_or_succ i) as [->|[j ->]]; [now rewrite loop_0 | apply Q; lia]. }
    destruct (N.eqb_spec i (N.succ n - 1)).
    - replace n with i in Root by lia.
      eapply same; [apply null_sub; [apply (Root r); now left | exact P] | rewrite loop_succ; ring].
    - eapply same; [apply null_sub; [apply (Q i); lia | exact P] | rewrite loop_succ; ring].
  Qed.
End Roots.
