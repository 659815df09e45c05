(** Sums of integer products: the argument behind NH's bound. *)
From Unihash Require Export Nh PowersOfTwo.
Local Open Scope Z_scope.

Notation "'ℤ' x" := (Z.of_N x%N) (at level 9).

Definition zsum n (f : N -> Z) := loop n 0 (fun i total => total + f i).

Lemma zsum_succ n f : zsum (N.succ n) f = zsum n f + f n.
Proof. unfold zsum. now rewrite loop_succ. Qed.

Lemma zsum_of_sum n f : ℤ (sum n f) = zsum n (fun i => ℤ (f i)).
Proof. induction n using N.peano_ind; [easy|]. rewrite sum_succ, zsum_succ. lia. Qed.

Lemma zsum_sub n f g : zsum n f - zsum n g = zsum n (fun i => f i - g i).
Proof. induction n using N.peano_ind; [easy|]. rewrite !zsum_succ. lia. Qed.

Lemma zsum_at n f i j : i <> j -> (forall x, (x < n)%N -> x <> i -> x <> j -> f x = 0) ->
  zsum n f = (if (i <? n)%N then f i else 0) + (if (j <? n)%N then f j else 0).
Proof.
  intros D. induction n using N.peano_ind; intros H; [now destruct i, j|].
  rewrite zsum_succ, IHn by (intros; apply H; lia). clear IHn. specialize (H n).
  destruct (N.ltb_spec i n), (N.ltb_spec j n), (N.ltb_spec i (N.succ n)), (N.ltb_spec j (N.succ n));
    try lia; (replace i with n by lia) || (replace j with n by lia); lia.
Qed.

Lemma zsum_one n f i : (i < n)%N -> (forall x, (x < n)%N -> x <> i -> f x = 0) -> zsum n f = f i.
Proof.
  intros I H. rewrite (zsum_at n f i n), N.ltb_irrefl, (proj2 (N.ltb_lt i n) I); auto; lia.
Qed.

Lemma zsum_two n f i j : (i < n)%N -> (j < n)%N -> i <> j ->
  (forall x, (x < n)%N -> x <> i -> x <> j -> f x = 0) -> zsum n f = f i + f j.
Proof. intros I%N.ltb_lt J%N.ltb_lt D H. now rewrite (zsum_at n f i j), I, J. Qed.

Lemma mod_multiple (a q : N) : exists c, ℤ (a mod q) = ℤ a - c * ℤ q.
Proof.
  exists (ℤ (a / q)). pose proof (N.div_mod' a q) as H. revert H.
  generalize (a / q)%N, (a mod q)%N. lia.
Qed.

Lemma equal_mod (a b q : N) : (a mod q = b mod q)%N -> (ℤ q | ℤ a - ℤ b).
Proof.
  destruct (mod_multiple a q) as [x X], (mod_multiple b q) as [y Y]. intros E. rewrite E in X.
  exists (x - y). rewrite X in Y. clear - Y. lia.
Qed.

Lemma given_difference (a b d q : N) :
  (q <> 0 -> (a mod q + d) mod q = b mod q -> (ℤ q | ℤ a - ℤ b + ℤ d)%Z)%N.
Proof. intros Q. rewrite N.add_mod_idemp_l by easy. intros [c E]%equal_mod. exists c. lia. Qed.

Lemma add_mod_cases (q a b : N) : (a < q -> b < q ->
  (a + b) mod q < q /\ ((a + b) mod q = a + b \/ (a + b) mod q + q = a + b))%N.
Proof.
  intros A B. split; [apply N.mod_lt; lia|].
  destruct (N.lt_ge_cases (a + b) q); [left; now apply N.mod_small|].
  right. rewrite <- (N.mod_unique _ q 1 (a + b - q)); lia.
Qed.

(** [u] and [v] are how far the two second factors move when their key word moves. *)
Lemma product_moves q f f' u v : 0 <= f < q -> 0 <= f' < q -> f <> f' -> - q < u < q ->
  - q < v < q ->
  u = v \/ u = v + q \/ v = u + q -> (q * q | f * u - f' * v) -> u = 0.
Proof.
  intros F F' D U V C H%small_multiple; destruct C as [->|[->| ->]]; nia.
Qed.

Lemma product_determines_key (q a a' b b' x y y' : N) :
  (a < q -> a' < q -> b < q -> b' < q -> x < q -> y < q -> y' < q -> a <> a' ->
  (ℤ (q * q) | ℤ (((a + x) mod q) * ((b + y) mod q)) - ℤ (((a' + x) mod q) * ((b' + y) mod q))
             - (ℤ (((a + x) mod q) * ((b + y') mod q)) - ℤ
                 (((a' + x) mod q) * ((b' + y') mod q))))%Z ->
  y = y')%N.
Proof.
  intros A A' B B' X Y Y' D.
  generalize (add_mod_cases q a x A X), (add_mod_cases q a' x A' X), (add_mod_cases q b y B Y),
    (add_mod_cases q b' y B' Y), (add_mod_cases q b y' B Y'), (add_mod_cases q b' y' B' Y').
  generalize ((a + x) mod q)%N as f, ((a' + x) mod q)%N as f', ((b + y) mod q)%N as g,
    ((b' + y) mod q)%N as g', ((b + y') mod q)%N as h, ((b' + y') mod q)%N as h'.
  intros f f' g g' h h' [F Cf] [F' Cf'] [G Cg] [G' Cg'] [H Ch] [H' Ch'] [c M].
  enough (Z : ℤ g - ℤ h = 0) by (clear - Z Cg Ch Y Y'; lia).
  apply (product_moves (ℤ q) (ℤ f) (ℤ f') _ (ℤ g' - ℤ h'));
    [clear - F | clear - F' | clear - Cf Cf' A A' D | clear - G H | clear - G' H' | | exists c;
      clear - M]; [lia..| |lia].
  assert (U : ℤ g - ℤ h - (ℤ g' - ℤ h') <> 2 * ℤ q /\ ℤ g' - ℤ h' - (ℤ g - ℤ h) <> 2 * ℤ q)
    by (clear - G H G' H'; lia).
  clear - U Cg Cg' Ch Ch'. destruct Cg, Cg', Ch, Ch'; lia.
Qed.

Definition nh_gap q n w w' key := ℤ (nh_sum q n w key) - ℤ (nh_sum q n w' key).

Lemma nh_sum_ext q n w w' key key' :
  (forall s t, (t < n)%N -> w s t = w' s t /\ key s t = key' s t) ->
    nh_sum q n w key = nh_sum q n w' key'.
Proof.
  intros H. apply sum_ext. intros t T. unfold nh_product.
  now destruct (H Left t T) as [-> ->], (H Right t T) as [-> ->].
Qed.

(** The difference of two sums determines the key word opposite a word in which they differ. *)
Theorem nh_determines q n (w w' key key' : side -> N -> N) s t :
  (forall s t, w s t < q /\ w' s t < q /\ key s t < q /\ key' s t < q)%N ->
  (t < n)%N -> w s t <> w' s t -> key s t = key' s t ->
  (forall x, (x < n)%N -> x <> t -> (forall s, key s x = key' s x) \/ (forall s, w s x = w' s x)) ->
  (ℤ (q * q) | nh_gap q n w w' key - nh_gap q n w w' key') ->
  key (other s) t = key' (other s) t.
Proof.
  intros B T D K Rest. unfold nh_gap, nh_sum.
  rewrite !zsum_of_sum, !zsum_sub, (zsum_one _ _ t T); unfold nh_product.
  - intros H. apply
      (product_determines_key q (w s t) (w' s t) (w (other s) t) (w' (other s) t) (key s t));
      try apply B; [easy|].
    destruct s; cbn [other]; rewrite <- K in H; [exact H|].
    now rewrite !(N.mul_comm ((_ Right t + _) mod q)).
  - intros x X N. destruct (Rest x X N) as [E|E]; rewrite !E; ring.
Qed.
