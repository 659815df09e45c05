(** The rules of probability that the bounds use. The main one is [peel]: fix all the key but a few
    fields, and count the values of those that are left. *)
From Coq Require Export Lqa.
From Coq Require Import FinFun.
From Unihash Require Export Chance Basics.

(** * Fractions *)
Lemma ratio_make a b : (a // Npos b == Z.of_N a # b)%Q.
Proof. symmetry. apply Qmake_Qdiv. Qed.

Lemma ratio_le a b c d : 0 < b -> 0 < d -> a * d <= c * b -> (a // b <= c // d)%Q.
Proof. destruct b, d; try easy. rewrite !ratio_make. unfold Qle. cbn [Qnum Qden]. lia. Qed.

Lemma ratio_add a b d : (a // d + b // d == (a + b) // d)%Q.
Proof. unfold ratio, Qdiv. rewrite N2Z.inj_add, inject_Z_plus. ring. Qed.

Lemma ratio_mul a b c d : (a // b * (c // d) == (a * c) // (b * d))%Q.
Proof. unfold ratio, Qdiv. rewrite !N2Z.inj_mul, !inject_Z_mult, Qinv_mult_distr. ring. Qed.

Lemma ratio_nonneg a b : (0 <= a // b)%Q.
Proof.
  destruct b; [unfold ratio, Qdiv; now rewrite Qmult_0_r|].
  rewrite ratio_make. unfold Qle. cbn [Qnum Qden]. lia.
Qed.

Lemma ratio_same a : 0 < a -> (a // a == 1)%Q.
Proof. destruct a; [easy|]. rewrite ratio_make. unfold Qeq. cbn [Qnum Qden]. lia. Qed.

Lemma scale_le a b x y : (x <= y -> a // b * x <= a // b * y)%Q.
Proof. pose proof (ratio_nonneg a b). nra. Qed.

(** * Counting in lists *)
Definition count {A} (e : A -> bool) l := len (filter e l).

Lemma count_cons {A} e (x : A) l : count e (x :: l) = N.b2n (e x) + count e l.
Proof. unfold count. cbn [filter]. destruct (e x); cbn [N.b2n]; rewrite ?len_cons; lia. Qed.

Lemma count_or {A} (e f g : A -> bool) l :
  (forall x, In x l -> e x = true -> f x = true \/ g x = true) ->
  count e l <= count f l + count g l.
Proof.
  induction l as [|x l IH]; intros H; [easy|]. rewrite !count_cons.
  specialize (IH (fun y Y => H y (or_intror Y))). specialize (H x (or_introl eq_refl)).
  destruct (e x), (f x), (g x); cbn [N.b2n]; lia.
Qed.

Lemma count_not {A} (e : A -> bool) l : count e l + count (fun x => negb (e x)) l = len l.
Proof.
  induction l as [|x l IH]; [easy|]. rewrite !count_cons, len_cons.
  destruct (e x); cbn [N.b2n negb]; lia.
Qed.

Lemma double_count {A B} (r : A -> B -> bool) xs ys least most :
  (forall x, In x xs -> least <= count (r x) ys) ->
  (forall y, In y ys -> count (fun x => r x y) xs <= most) ->
  len xs * least <= len ys * most.
Proof.
  set (pairs xs ys := fold_right (fun y t => count (fun x => r x y) xs + t) 0 ys).
  intros X Y. transitivity (pairs xs ys).
  - clear Y. induction xs as [|x xs IH]; [apply N.le_0_l|].
    assert (E : pairs (x :: xs) ys = count (r x) ys + pairs xs ys).
    { clear. unfold pairs. induction ys; [easy|]. cbn [fold_right]. rewrite IHys, !count_cons.
      lia. }
    specialize (IH (fun y Y => X y (or_intror Y))). specialize (X x (or_introl eq_refl)).
    rewrite len_cons, E. lia.
  - clear X. unfold pairs. induction ys as [|y ys IH]; [easy|]. cbn [fold_right].
    specialize (IH (fun x X => Y x (or_intror X))). specialize (Y y (or_introl eq_refl)).
    rewrite len_cons. lia.
Qed.

(** * The list of all keys *)
Lemma in_strings q n l : In l (strings q n) <-> len l = n /\ all_below q l.
Proof.
  unfold strings, all_below. revert l. induction n using N.peano_ind; intros l.
  - rewrite loop_0. split; [now intros [<-|[]] | destruct l; [now left | easy]].
  - rewrite loop_succ, in_flat_map. split.
    + intros (x & X%in_range & (t & <- & [<- T]%IHn)%in_map_iff). rewrite len_cons. auto.
    + intros [E H]. destruct H as [|x t X T]; [cbn in E; lia|]. rewrite len_cons in E.
      exists x. split; [now apply in_range | apply in_map, IHn; split; [lia | easy]].
Qed.

Lemma strings_nodup q n : NoDup (strings q n).
Proof.
  unfold strings. induction n using N.peano_ind; [rewrite loop_0; now repeat constructor|].
  rewrite loop_succ. revert IHn.
  generalize (loop n [[]] (fun _ t => flat_map (fun x => map (cons x) t) (range q))).
  intros tails T. induction (range_nodup q); cbn [flat_map]; [constructor|].
  apply nodup_app; [apply nodup_map; congruence | easy |].
  intros ? (t & <- & _)%in_map_iff (y & Y & (u & E & _)%in_map_iff)%in_flat_map. congruence.
Qed.

Lemma len_strings q n : len (strings q n) = q ^ n.
Proof.
  unfold strings. induction n using N.peano_ind; [reflexivity|].
  rewrite loop_succ, N.pow_succ_r', <- IHn. set (tails := loop _ _ _). clearbody tails. clear IHn.
  rewrite <- (len_range q) at 2. induction (range q); [easy|]. cbn [flat_map].
  rewrite len_app, len_map, len_cons, IHl. lia.
Qed.

(** * Fields of a key

    A field is an offset and a size. *)
Fixpoint outside (fields : list (N * N)) i :=
  match fields with [] => True | (o, s) :: rest => (i < o \/ o + s <= i) /\ outside rest i end.

Fixpoint fit size fields :=
  match fields with
  | [] => True
  | (o, s) :: rest => o + s <= size /\ (forall i, o <= i < o + s -> outside rest i) /\ fit size rest
  end.

Fixpoint width (fields : list (N * N)) :=
  match fields with [] => 0 | (_, s) :: rest => s + width rest end.

Fixpoint equal_in q fields k k' :=
  match fields with
  | [] => True
  | (o, s) :: rest => digits q k o s = digits q k' o s /\ equal_in q rest k k'
  end.

Definition agree fields (k k' : N -> N) := forall i, outside fields i -> k i = k' i.

Fixpoint places fields :=
  match fields with [] => [] | (o, s) :: rest => map (N.add o) (range s) ++ places rest end.

Lemma in_span o s i : In i (map (N.add o) (range s)) <-> o <= i < o + s.
Proof.
  rewrite in_map_iff. split; [intros (x & <- & H%in_range) | exists (i - o); rewrite in_range]; lia.
Qed.

Lemma outside_places fields i : outside fields i <-> ~ In i (places fields).
Proof.
  induction fields as [|[o s] rest IH]; cbn [outside places]; [cbn; tauto|].
  rewrite in_app_iff, in_span, IH. intuition lia.
Qed.

Lemma places_fit size fields : fit size fields ->
  NoDup (places fields) /\ len (places fields) = width fields /\
  forall i, In i (places fields) -> i < size.
Proof.
  induction fields as [|[o s] rest IH]; cbn [fit places width]; [now repeat constructor|].
  intros (S & O & (D & W & I)%IH). repeat split.
  - apply nodup_app; [apply nodup_map; [apply range_nodup | lia] | easy |].
    intros i H%in_span. now apply outside_places, O.
  - now rewrite len_app, len_map, len_range, W.
  - intros i [H%in_span|H%I]%in_app_iff; lia.
Qed.

Lemma equal_in_places q fields k k' : below q k -> below q k' -> equal_in q fields k k' ->
  forall i, In i (places fields) -> k i = k' i.
Proof.
  intros B B'. induction fields as [|[o s] rest IH]; cbn [equal_in places]; [easy|].
  intros [E R] i [H%in_span|H]%in_app_iff; [eapply digits_inj|]; eauto.
Qed.

Fixpoint put (at_ values : list N) (k : N -> N) i :=
  match at_, values with
  | a :: at_, v :: values => if i =? a then v else put at_ values k i
  | _, _ => k i
  end.

Lemma put_outside at_ values k i : ~ In i at_ -> put at_ values k i = k i.
Proof.
  revert values. induction at_ as [|a r IH]; intros [|v vs] H; cbn in *; auto.
  destruct (N.eqb_spec i a); [lia | apply IH; tauto].
Qed.

Lemma put_inside at_ values k : NoDup at_ -> len values = len at_ ->
  map (put at_ values k) at_ = values.
Proof.
  intros D. revert values. induction D as [|a r A D IH]; intros [|v vs] E; try easy.
  rewrite !len_cons in E. cbn [map put]. rewrite N.eqb_refl. f_equal.
  transitivity (map (put r vs k) r); [|apply IH; lia].
  apply map_ext_in. intros i I. destruct (N.eqb_spec i a); congruence.
Qed.

Lemma put_below q at_ values k : all_below q values -> below q k -> below q (put at_ values k).
Proof.
  intros V K i. revert at_. induction V; intros [|a r]; cbn [put]; auto. now destruct (i =? a).
Qed.

(** * Events

    An event reads the key through a function from offsets. *)
Lemma probability_sealed :
  {P | forall q size (e : (N -> N) -> bool), P q size e = chance q size (fun key => e (get key))}.
Proof. now eexists (fun _ _ _ => _). Qed.

(** Sealed, so that no tactic tries to list the keys. *)
Definition probability := proj1_sig probability_sealed.

Lemma probability_chance q size e : probability q size e = chance q size (fun key => e (get key)).
Proof. apply (proj2_sig probability_sealed). Qed.

Global Opaque probability.

Definition ignores {A} fields (f : (N -> N) -> A) := forall k k', agree fields k k' -> f k = f k'.

Section Events.
  Context {q size : N} (Q : 0 < q).
  Notation Pr := (probability q size).
  Notation keys := (strings q size).
  Implicit Types e f g : (N -> N) -> bool.

  Lemma total_pos n : 0 < q ^ n.
  Proof. apply N.neq_0_lt_0, N.pow_nonzero. lia. Qed.

  Lemma key_below key : In key keys -> below q (get key).
  Proof. intros [_ H]%in_strings. now apply get_below. Qed.

  Lemma Pr_or f g e : (forall k, below q k -> e k = true -> f k = true \/ g k = true) ->
    (Pr e <= Pr f + Pr g)%Q.
  Proof.
    intros H. rewrite !probability_chance. unfold chance. rewrite ratio_add.
    apply ratio_le; try apply total_pos. apply N.mul_le_mono_r, count_or. auto using key_below.
  Qed.

  Lemma Pr_false : (Pr (fun _ => false) == 0)%Q.
  Proof.
    rewrite !probability_chance. unfold chance. induction keys; [reflexivity | assumption].
  Qed.

  Lemma Pr_not f : (Pr f + Pr (fun k => negb (f k)) == 1)%Q.
  Proof.
    rewrite !probability_chance. unfold chance. rewrite ratio_add.
    pose proof (count_not (fun key => f (get key)) keys) as H. unfold count in H.
    rewrite H, len_strings. apply ratio_same, total_pos.
  Qed.

  Lemma Pr_true : (Pr (fun _ => true) == 1)%Q.
  Proof. pose proof (Pr_not (fun _ => true)) as H. cbn [negb] in H. rewrite Pr_false in H. lra. Qed.

  Lemma Pr_le_1 f : (Pr f <= 1)%Q.
  Proof.
    pose proof (Pr_not f).
    assert (0 <= Pr (fun k => negb (f k)))%Q
      by (rewrite probability_chance; apply ratio_nonneg). lra.
  Qed.

  Lemma Pr_weaken f e p : (Pr f <= p)%Q -> (forall k, below q k -> e k = true -> f k = true) ->
    (Pr e <= p)%Q.
  Proof.
    intros P H. assert (O : (Pr e <= Pr f + Pr (fun _ => false))%Q) by (apply Pr_or; auto).
    rewrite Pr_false in O. lra.
  Qed.

  Lemma Pr_never e p : (0 <= p)%Q -> (forall k, below q k -> e k = true -> False) -> (Pr e <= p)%Q.
  Proof.
    intros P H. apply (Pr_weaken (fun _ => false)); [now rewrite Pr_false|].
    intros k K E. destruct (H k K E).
  Qed.

  Lemma Pr_split f e a b :
    (Pr (fun k => f k && e k) <= a -> Pr (fun k => negb (f k) && e k) <= b -> Pr e <= a + b)%Q.
  Proof.
    intros A B. eapply Qle_trans; [|apply Qplus_le_compat; eassumption].
    apply Pr_or. intros k _ ->. destruct (f k); auto.
  Qed.

  Lemma Pr_cases f e p :
    (Pr (fun k => f k && e k) <= p * Pr f ->
     Pr (fun k => negb (f k) && e k) <= p * Pr (fun k => negb (f k)) -> Pr e <= p)%Q.
  Proof.
    intros A B. eapply Qle_trans; [exact (Pr_split _ _ _ _ A B)|].
    rewrite <- Qmult_plus_distr_r, Pr_not. lra.
  Qed.

  Lemma Pr_union {T} (cases : list T) (case : T -> (N -> N) -> bool) e p :
    (forall k, below q k -> e k = true -> exists v, In v cases /\ case v k = true) ->
    (forall v, In v cases -> (Pr (case v) <= p)%Q) -> (Pr e <= len cases // 1 * p)%Q.
  Proof.
    intros V H. apply (Pr_weaken (fun k => existsb (fun v => case v k) cases)).
    2: { intros. apply existsb_exists. auto. }
    clear V. induction cases as [|v cases IH]; cbn [existsb]; [now rewrite Pr_false|].
    eapply Qle_trans; [apply (Pr_or (case v) (fun k => existsb (fun v => case v k) cases)); lia|].
    rewrite len_cons, <- N.add_1_l, <- ratio_add, Qmult_plus_distr_l, (ratio_same 1), Qmult_1_l
      by easy.
    apply Qplus_le_compat; [|apply IH; intros]; apply H; cbn; auto.
  Qed.

  Lemma Pr_values (value : (N -> N) -> N) n e p :
    (forall k, below q k -> value k < n) ->
    (forall v, (Pr (fun k => (value k =? v)%N && e k) <= p)%Q) -> (Pr e <= n // 1 * p)%Q.
  Proof.
    intros V H. rewrite <- (len_range n).
    apply (Pr_union _ (fun v k => (value k =? v) && e k)); [|easy].
    intros k K E. exists (value k). rewrite in_range, N.eqb_refl. auto.
  Qed.

  (** Suppose that within [e], [code] and the rest of the key determine the fields, and that the
      rest of the key leaves at most [c] codes. Then [e] has a chance of at most [c] among the
      fields' values, also given any [f] that ignores them. *)
  Lemma peel fields c (code : (N -> N) -> N) f e :
    fit size fields -> ignores fields f ->
    (forall k, below q k -> e k = true -> f k = true) ->
    (forall k k', below q k -> below q k' -> agree fields k k' -> e k = true -> e k' = true ->
       code k = code k' -> equal_in q fields k k') ->
    (forall k0 codes, below q k0 -> f k0 = true -> NoDup codes ->
       (forall v, In v codes -> exists k, below q k /\ agree fields k k0 /\ e k = true /\
         code k = v) ->
       len codes <= c) ->
    (Pr e <= c // q ^ width fields * Pr f)%Q.
  Proof.
    intros (D & W & I)%places_fit F EF Inj Few. set (S := places fields) in *.
    set (near a b := forallb (fun i => if in_dec N.eq_dec i S then true else get a i =? get b i)
                       (range size)).
    assert (Near : forall a b, In a keys -> In b keys ->
                     near a b = true <-> agree fields (get a) (get b)).
    { intros a b [A _]%in_strings [B _]%in_strings. unfold near. rewrite forallb_forall.
      split; intros H i; specialize (H i); rewrite in_range, outside_places in *; fold S in H |- *;
        destruct (in_dec N.eq_dec i S); try tauto; [|rewrite H by easy; lia].
      destruct (N.lt_ge_cases i size); [lia | rewrite !get_past; lia]. }
    rewrite !probability_chance. unfold chance. rewrite ratio_mul.
    apply ratio_le; try apply N.mul_pos_pos; try apply total_pos.
    rewrite N.mul_assoc, (N.mul_comm c). apply N.mul_le_mono_r, (double_count near).
    - intros a [A E]%filter_In. pose proof (key_below a A) as Ka.
      set (change v := map (put S v (get a)) (range size)).
      rewrite <- W, <- len_strings, <- (len_map change). apply len_incl.
      + apply nodup_map; [apply strings_nodup|]. intros v v' [V _]%in_strings [V' _]%in_strings H.
        rewrite <- (put_inside S v (get a)), <- (put_inside S v' (get a)) by easy.
        apply map_ext_in. intros i Hi%I%in_range. revert i Hi. now apply map_ext_in_iff.
      + intros ? (v & <- & [_ V]%in_strings)%in_map_iff.
        assert (L : len (change v) = size) by (unfold change; now rewrite len_map, len_range).
        assert (K : In (change v) keys).
        { apply in_strings. split; [easy|]. apply Forall_map, Forall_forall. intros.
          now apply put_below. }
        assert (G : agree fields (get a) (get (change v))).
        { intros i O%outside_places. apply in_strings in A as [A _].
          destruct (N.lt_ge_cases i size); [|rewrite !get_past; lia].
          unfold change. now rewrite get_map_range, put_outside. }
        rewrite !filter_In, Near, <- (F _ _ G); auto.
    - intros b [B Fb]%filter_In. unfold count. rewrite <- (len_map (fun a => code (get a))).
      apply (Few (get b)); auto using key_below.
      + apply nodup_map; [apply NoDup_filter, NoDup_filter, strings_nodup|].
        intros x y [[X Ex]%filter_In Nx]%filter_In [[Y Ey]%filter_In Ny]%filter_In C.
        apply Near in Nx, Ny; auto.
        assert (G : agree fields (get x) (get y)) by (intros i O; now rewrite Nx, Ny).
        apply get_inj; [apply in_strings in X, Y; now destruct X as [-> _], Y|]. intros i _.
        destruct (in_dec N.eq_dec i S); [|now apply G, outside_places].
        apply (equal_in_places q fields); auto using key_below.
      + intros ? (a & <- & [[A E]%filter_In Na]%filter_In)%in_map_iff.
        exists (get a). apply Near in Na; auto using key_below.
  Qed.

  Lemma peel_code fields c (code : (N -> N) -> N) f e :
    fit size fields -> ignores fields f ->
    (forall k, below q k -> e k = true -> f k = true /\ code k < c) ->
    (forall k k', below q k -> below q k' -> agree fields k k' -> e k = true -> e k' = true ->
       code k = code k' -> equal_in q fields k k') ->
    (Pr e <= c // q ^ width fields * Pr f)%Q.
  Proof.
    intros Fit F E Inj. apply (peel fields c code); [easy | easy | apply E | easy |].
    intros k0 codes _ _ D H. rewrite <- (len_range c). apply len_incl; [easy|].
    intros v (k & K & _ & Ek & <-)%H. now apply in_range, E.
  Qed.

  Lemma peel_unique fields f e :
    fit size fields -> ignores fields f ->
    (forall k k', below q k -> below q k' -> agree fields k k' -> f k = true ->
       e k = true -> e k' = true -> equal_in q fields k k') ->
    (Pr (fun k => f k && e k) <= 1 // q ^ width fields * Pr f)%Q.
  Proof.
    intros Fit F Inj. apply (peel_code fields 1 (fun _ => 0)); [easy | easy | |].
    - now intros k _ [? _]%andb_prop.
    - intros k k' K K' G [? ?]%andb_prop [? ?]%andb_prop _. auto.
  Qed.

  Lemma drop_condition a b f e : (Pr e <= a // b * Pr f -> Pr e <= a // b)%Q.
  Proof. pose proof (scale_le a b _ _ (Pr_le_1 f)). lra. Qed.

  (** The commonest case: the event and the rest of the key determine the fields. *)
  Lemma determined fields e :
    fit size fields ->
    (forall k k', below q k -> below q k' -> agree fields k k' -> e k = true -> e k' = true ->
       equal_in q fields k k') ->
    (Pr e <= 1 // q ^ width fields)%Q.
  Proof.
    intros Fit Inj. apply (drop_condition _ _ (fun _ => true)).
    apply (peel_unique fields (fun _ => true) e); [easy | easy | auto].
  Qed.
End Events.

Lemma chance_not q n e : 0 < q -> (chance q n e + chance q n (fun key => negb (e key)) == 1)%Q.
Proof.
  intros Q. unfold chance. rewrite ratio_add. pose proof (count_not e (strings q n)) as H.
  unfold count in H. rewrite H, len_strings. now apply ratio_same, total_pos.
Qed.

Lemma chance_count q n e : chance q n e = count e (strings q n) // q ^ n.
Proof. reflexivity. Qed.

Global Opaque chance.

Lemma bytewise : 0 < 256.
Proof. reflexivity. Qed.

Definition same_below limit (k k' : N -> N) := forall i, i < limit -> k i = k' i.

(** Proves [fit] for a list of fields that is written out. *)
Ltac fields_fit :=
  cbn [fit outside]; repeat match goal with |- _ /\ _ => split | |- forall _, _ => intro end; lia.

(** Proves that keys that agree outside some fields have the same number at another place. *)
Ltac same_digits G := apply digits_ext; intros ? ?; apply G; cbn [outside]; lia.
