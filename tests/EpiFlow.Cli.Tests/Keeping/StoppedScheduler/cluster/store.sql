SET statement_timeout = 0;
SET lock_timeout = 0;
SET idle_in_transaction_session_timeout = 0;
SET client_encoding = 'UTF8';
SET standard_conforming_strings = on;
SELECT pg_catalog.set_config('search_path', '', false);
SET check_function_bodies = false;
SET xmloption = content;
SET client_min_messages = warning;
SET row_security = off;
SET default_tablespace = '';
SET default_table_access_method = heap;
CREATE TABLE public.qrtz_blob_triggers (
    sched_name text NOT NULL,
    trigger_name text NOT NULL,
    trigger_group text NOT NULL,
    blob_data bytea
);
CREATE TABLE public.qrtz_calendars (
    sched_name text NOT NULL,
    calendar_name text NOT NULL,
    calendar bytea NOT NULL
);
CREATE TABLE public.qrtz_cron_triggers (
    sched_name text NOT NULL,
    trigger_name text NOT NULL,
    trigger_group text NOT NULL,
    cron_expression text NOT NULL,
    time_zone_id text
);
CREATE TABLE public.qrtz_execution_history (
    sched_name text NOT NULL,
    entry_id text NOT NULL,
    instance_name text NOT NULL,
    job_name text NOT NULL,
    job_group text NOT NULL,
    trigger_name text NOT NULL,
    trigger_group text NOT NULL,
    fired_time bigint NOT NULL,
    run_time bigint NOT NULL,
    succeeded boolean NOT NULL,
    error_message text,
    retry_attempt integer DEFAULT 0 NOT NULL,
    retry_scheduled boolean DEFAULT false NOT NULL,
    execution_log text,
    result integer,
    summary text,
    metrics text,
    manual boolean,
    fire_instance_id text,
    job_input text,
    job_input_too_large boolean
);
CREATE TABLE public.qrtz_fired_triggers (
    sched_name text NOT NULL,
    entry_id text NOT NULL,
    trigger_name text NOT NULL,
    trigger_group text NOT NULL,
    instance_name text NOT NULL,
    fired_time bigint NOT NULL,
    sched_time bigint NOT NULL,
    priority integer NOT NULL,
    state text NOT NULL,
    job_name text,
    job_group text,
    is_nonconcurrent boolean NOT NULL,
    requests_recovery boolean,
    execution_group character varying(200),
    progress integer,
    progress_message character varying(250),
    interrupt_requested_time bigint
);
CREATE TABLE public.qrtz_job_details (
    sched_name text NOT NULL,
    job_name text NOT NULL,
    job_group text NOT NULL,
    description text,
    job_class_name text NOT NULL,
    is_durable boolean NOT NULL,
    is_nonconcurrent boolean NOT NULL,
    is_update_data boolean NOT NULL,
    requests_recovery boolean NOT NULL,
    job_data bytea
);
CREATE TABLE public.qrtz_job_status (
    sched_name text NOT NULL,
    job_group text NOT NULL,
    job_name text NOT NULL,
    first_fired_time bigint NOT NULL,
    last_fired_time bigint NOT NULL,
    last_result integer NOT NULL,
    last_run_time bigint NOT NULL,
    last_instance_name text NOT NULL,
    last_entry_id text,
    last_summary text,
    last_success_time bigint,
    last_failure_time bigint,
    last_failure_message text,
    consecutive_failures integer DEFAULT 0 NOT NULL,
    run_count bigint DEFAULT 0 NOT NULL,
    failure_count bigint DEFAULT 0 NOT NULL
);
CREATE TABLE public.qrtz_locks (
    sched_name text NOT NULL,
    lock_name text NOT NULL
);
CREATE TABLE public.qrtz_misfire_history (
    sched_name text NOT NULL,
    entry_id text NOT NULL,
    instance_name text NOT NULL,
    trigger_name text NOT NULL,
    trigger_group text NOT NULL,
    job_name text,
    job_group text,
    misfire_time bigint NOT NULL,
    sched_time bigint,
    reason integer
);
CREATE TABLE public.qrtz_paused_job_grps (
    sched_name text NOT NULL,
    job_group text NOT NULL,
    pause_reason character varying(250),
    paused_by character varying(200),
    paused_at bigint
);
CREATE TABLE public.qrtz_paused_trigger_grps (
    sched_name text NOT NULL,
    trigger_group text NOT NULL,
    pause_reason character varying(250),
    paused_by character varying(200),
    paused_at bigint
);
CREATE TABLE public.qrtz_scheduler_state (
    sched_name text NOT NULL,
    instance_name text NOT NULL,
    last_checkin_time bigint NOT NULL,
    checkin_interval bigint NOT NULL,
    quartz_version character varying(20)
);
CREATE TABLE public.qrtz_simple_triggers (
    sched_name text NOT NULL,
    trigger_name text NOT NULL,
    trigger_group text NOT NULL,
    repeat_count bigint NOT NULL,
    repeat_interval bigint NOT NULL,
    times_triggered bigint NOT NULL
);
CREATE TABLE public.qrtz_simprop_triggers (
    sched_name text NOT NULL,
    trigger_name text NOT NULL,
    trigger_group text NOT NULL,
    str_prop_1 text,
    str_prop_2 text,
    str_prop_3 text,
    int_prop_1 integer,
    int_prop_2 integer,
    long_prop_1 bigint,
    long_prop_2 bigint,
    dec_prop_1 numeric,
    dec_prop_2 numeric,
    bool_prop_1 boolean,
    bool_prop_2 boolean,
    time_zone_id text
);
CREATE TABLE public.qrtz_triggers (
    sched_name text NOT NULL,
    trigger_name text NOT NULL,
    trigger_group text NOT NULL,
    job_name text NOT NULL,
    job_group text NOT NULL,
    description text,
    next_fire_time bigint,
    prev_fire_time bigint,
    priority integer,
    trigger_state text NOT NULL,
    trigger_type text NOT NULL,
    start_time bigint NOT NULL,
    end_time bigint,
    calendar_name text,
    misfire_instr smallint,
    misfire_orig_fire_time bigint,
    execution_group character varying(200),
    preferred_node character varying(200),
    preferred_node_auto boolean DEFAULT false NOT NULL,
    retry_policy character varying(250),
    retry_attempt integer,
    continues_trigger_name text,
    continues_trigger_group text,
    continuation_condition integer,
    overlap_policy integer,
    pause_reason character varying(250),
    paused_by character varying(200),
    paused_at bigint,
    misfire_threshold bigint,
    fixed_delay boolean,
    job_data bytea
);
INSERT INTO public.qrtz_cron_triggers VALUES ('epiflow', 'tiny', 'schedules', '0 0 0 1 1 ? 2099', 'UTC');
INSERT INTO public.qrtz_job_details VALUES ('epiflow', 'format', 'epiflow', '1', 'EpiFlow.Pipelines.Scheduling.Jobs.FiringJob, EpiFlow.Pipelines', true, true, false, false, NULL);
INSERT INTO public.qrtz_job_details VALUES ('epiflow', 'tiny', 'schedules', NULL, 'EpiFlow.Pipelines.Scheduling.Jobs.FiringJob, EpiFlow.Pipelines', true, true, false, true, '\x7b22657069666c6f77223a227b5c75303032327461736b5c75303032323a7b5c7530303232706970656c696e655c75303032323a5c753030323274696e795c75303032322c5c75303032326e616d655c75303032323a5c753030323274696e795c75303032322c5c753030323263726f6e5c75303032323a5c7530303232302030203020312031203f20323039395c75303032322c5c753030323274696d655f7a6f6e655c75303032323a5c75303032325554435c75303032322c5c7530303232636f6d6d616e645c75303032323a5c753030323272756e5c75303032322c5c753030323266657463685c75303032323a66616c73652c5c7530303232696e7075745c75303032323a6e756c6c2c5c75303032326d61785f6167655f686f7572735c75303032323a33307d2c5c7530303232617474656d70745c75303032323a6e756c6c2c5c7530303232706172745c75303032323a6e756c6c2c5c7530303232646f6e655c75303032323a66616c73657d227d');
INSERT INTO public.qrtz_job_details VALUES ('epiflow', '639337288011519398 0000', 'parts of tiny', 'fast', 'EpiFlow.Pipelines.Scheduling.Jobs.PartJob, EpiFlow.Pipelines', false, false, false, true, '\x7b22657069666c6f77223a227b5c75303032327461736b5c75303032323a7b5c7530303232706970656c696e655c75303032323a5c753030323274696e795c75303032322c5c75303032326e616d655c75303032323a5c753030323274696e795c75303032322c5c753030323263726f6e5c75303032323a5c7530303232302030203020312031203f20323039395c75303032322c5c753030323274696d655f7a6f6e655c75303032323a5c75303032325554435c75303032322c5c7530303232636f6d6d616e645c75303032323a5c753030323272756e5c75303032322c5c753030323266657463685c75303032323a66616c73652c5c7530303232696e7075745c75303032323a6e756c6c2c5c75303032326d61785f6167655f686f7572735c75303032323a33307d2c5c7530303232617474656d70745c75303032323a7b5c7530303232737461727465645c75303032323a5c7530303232323032362d31322d32345431373a30363a34312e313531393339385c753030324230303a30305c75303032322c5c753030323266657463685f70726f626c656d5c75303032323a6e756c6c7d2c5c7530303232706172745c75303032323a5c7530303232666173745c75303032322c5c7530303232646f6e655c75303032323a66616c73657d227d');
INSERT INTO public.qrtz_job_details VALUES ('epiflow', '639337288011519398 0001', 'parts of tiny', 'slow', 'EpiFlow.Pipelines.Scheduling.Jobs.PartJob, EpiFlow.Pipelines', false, false, false, true, '\x7b22657069666c6f77223a227b5c75303032327461736b5c75303032323a7b5c7530303232706970656c696e655c75303032323a5c753030323274696e795c75303032322c5c75303032326e616d655c75303032323a5c753030323274696e795c75303032322c5c753030323263726f6e5c75303032323a5c7530303232302030203020312031203f20323039395c75303032322c5c753030323274696d655f7a6f6e655c75303032323a5c75303032325554435c75303032322c5c7530303232636f6d6d616e645c75303032323a5c753030323272756e5c75303032322c5c753030323266657463685c75303032323a66616c73652c5c7530303232696e7075745c75303032323a6e756c6c2c5c75303032326d61785f6167655f686f7572735c75303032323a33307d2c5c7530303232617474656d70745c75303032323a7b5c7530303232737461727465645c75303032323a5c7530303232323032362d31322d32345431373a30363a34312e313531393339385c753030324230303a30305c75303032322c5c753030323266657463685f70726f626c656d5c75303032323a6e756c6c7d2c5c7530303232706172745c75303032323a5c7530303232736c6f775c75303032322c5c7530303232646f6e655c75303032323a66616c73657d227d');
INSERT INTO public.qrtz_locks VALUES ('epiflow', 'TRIGGER_ACCESS');
INSERT INTO public.qrtz_locks VALUES ('epiflow', 'STATE_ACCESS');
INSERT INTO public.qrtz_scheduler_state VALUES ('epiflow', 'node-d7346e2620714d44a500aad7a9a50eea', 639337288008881002, 7500, '4.7.3');
INSERT INTO public.qrtz_simple_triggers VALUES ('epiflow', '639337288011519398 0001', 'parts of tiny', 0, 0, 0);
INSERT INTO public.qrtz_simple_triggers VALUES ('epiflow', 'recover_node-d7346e2620714d44a500aad7a9a50eea_1223013803208', 'RECOVERING_JOBS', 0, 0, 0);
INSERT INTO public.qrtz_triggers VALUES ('epiflow', '639337288011519398 0001', 'parts of tiny', '639337288011519398 0001', 'parts of tiny', NULL, 639336424011519398, NULL, 5, 'WAITING', 'SIMPLE', 639336424011519398, NULL, NULL, -1, NULL, NULL, NULL, false, NULL, 0, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public.qrtz_triggers VALUES ('epiflow', 'tiny', 'schedules', 'tiny', 'schedules', NULL, 662065056000000000, NULL, 5, 'WAITING', 'CRON', 639337288010000000, NULL, NULL, 1, NULL, NULL, NULL, false, NULL, 0, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public.qrtz_triggers VALUES ('epiflow', 'recover_node-d7346e2620714d44a500aad7a9a50eea_1223013803208', 'RECOVERING_JOBS', '639337288011519398 0000', 'parts of tiny', NULL, 639337288020051887, NULL, 5, 'WAITING', 'SIMPLE', 639337288020051887, NULL, NULL, 1, NULL, NULL, NULL, false, NULL, 0, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, '\x7b225152545a5f4641494c45445f4a4f425f4f5249475f545249474745525f4e414d45223a223633393333373238383031313531393339382030303030222c225152545a5f4641494c45445f4a4f425f4f5249475f545249474745525f47524f5550223a227061727473206f662074696e79222c225152545a5f4641494c45445f4a4f425f4f5249475f545249474745525f4649524554494d455f41535f535452494e47223a2231322f32342f323032362031373a30363a3432205c753030324230303a3030222c225152545a5f4641494c45445f4a4f425f4f5249475f545249474745525f5343484544554c45445f4649524554494d455f41535f535452494e47223a2231322f32332f323032362031373a30363a3431205c753030324230303a3030227d');
ALTER TABLE ONLY public.qrtz_blob_triggers
    ADD CONSTRAINT qrtz_blob_triggers_pkey PRIMARY KEY (sched_name, trigger_name, trigger_group);
ALTER TABLE ONLY public.qrtz_calendars
    ADD CONSTRAINT qrtz_calendars_pkey PRIMARY KEY (sched_name, calendar_name);
ALTER TABLE ONLY public.qrtz_cron_triggers
    ADD CONSTRAINT qrtz_cron_triggers_pkey PRIMARY KEY (sched_name, trigger_name, trigger_group);
ALTER TABLE ONLY public.qrtz_execution_history
    ADD CONSTRAINT qrtz_execution_history_pkey PRIMARY KEY (sched_name, entry_id);
ALTER TABLE ONLY public.qrtz_fired_triggers
    ADD CONSTRAINT qrtz_fired_triggers_pkey PRIMARY KEY (sched_name, entry_id);
ALTER TABLE ONLY public.qrtz_job_details
    ADD CONSTRAINT qrtz_job_details_pkey PRIMARY KEY (sched_name, job_name, job_group);
ALTER TABLE ONLY public.qrtz_job_status
    ADD CONSTRAINT qrtz_job_status_pkey PRIMARY KEY (sched_name, job_group, job_name);
ALTER TABLE ONLY public.qrtz_locks
    ADD CONSTRAINT qrtz_locks_pkey PRIMARY KEY (sched_name, lock_name);
ALTER TABLE ONLY public.qrtz_misfire_history
    ADD CONSTRAINT qrtz_misfire_history_pkey PRIMARY KEY (sched_name, entry_id);
ALTER TABLE ONLY public.qrtz_paused_job_grps
    ADD CONSTRAINT qrtz_paused_job_grps_pkey PRIMARY KEY (sched_name, job_group);
ALTER TABLE ONLY public.qrtz_paused_trigger_grps
    ADD CONSTRAINT qrtz_paused_trigger_grps_pkey PRIMARY KEY (sched_name, trigger_group);
ALTER TABLE ONLY public.qrtz_scheduler_state
    ADD CONSTRAINT qrtz_scheduler_state_pkey PRIMARY KEY (sched_name, instance_name);
ALTER TABLE ONLY public.qrtz_simple_triggers
    ADD CONSTRAINT qrtz_simple_triggers_pkey PRIMARY KEY (sched_name, trigger_name, trigger_group);
ALTER TABLE ONLY public.qrtz_simprop_triggers
    ADD CONSTRAINT qrtz_simprop_triggers_pkey PRIMARY KEY (sched_name, trigger_name, trigger_group);
ALTER TABLE ONLY public.qrtz_triggers
    ADD CONSTRAINT qrtz_triggers_pkey PRIMARY KEY (sched_name, trigger_name, trigger_group);
CREATE INDEX idx_qrtz_eh_fire_inst ON public.qrtz_execution_history USING btree (sched_name, fire_instance_id);
CREATE INDEX idx_qrtz_eh_fired_time ON public.qrtz_execution_history USING btree (sched_name, fired_time);
CREATE INDEX idx_qrtz_eh_inst ON public.qrtz_execution_history USING btree (sched_name, instance_name);
CREATE INDEX idx_qrtz_eh_job_time ON public.qrtz_execution_history USING btree (sched_name, job_group, job_name, fired_time);
CREATE INDEX idx_qrtz_eh_trig_time ON public.qrtz_execution_history USING btree (sched_name, trigger_group, trigger_name, fired_time);
CREATE INDEX idx_qrtz_ft_inst_job_req_rcvry ON public.qrtz_fired_triggers USING btree (sched_name, instance_name, requests_recovery);
CREATE INDEX idx_qrtz_ft_j_g ON public.qrtz_fired_triggers USING btree (sched_name, job_name, job_group);
CREATE INDEX idx_qrtz_ft_t_g ON public.qrtz_fired_triggers USING btree (sched_name, trigger_name, trigger_group);
CREATE INDEX idx_qrtz_j_g_n ON public.qrtz_job_details USING btree (sched_name, job_group, job_name);
CREATE INDEX idx_qrtz_mh_inst ON public.qrtz_misfire_history USING btree (sched_name, instance_name);
CREATE INDEX idx_qrtz_mh_misfire_time ON public.qrtz_misfire_history USING btree (sched_name, misfire_time);
CREATE INDEX idx_qrtz_t_c ON public.qrtz_triggers USING btree (sched_name, calendar_name);
CREATE INDEX idx_qrtz_t_g_n ON public.qrtz_triggers USING btree (sched_name, trigger_group, trigger_name);
CREATE INDEX idx_qrtz_t_j ON public.qrtz_triggers USING btree (sched_name, job_name, job_group);
CREATE INDEX idx_qrtz_t_nft_st ON public.qrtz_triggers USING btree (sched_name, trigger_state, next_fire_time, priority DESC, misfire_instr);
ALTER TABLE ONLY public.qrtz_blob_triggers
    ADD CONSTRAINT qrtz_blob_triggers_sched_name_trigger_name_trigger_group_fkey FOREIGN KEY (sched_name, trigger_name, trigger_group) REFERENCES public.qrtz_triggers(sched_name, trigger_name, trigger_group) ON DELETE CASCADE;
ALTER TABLE ONLY public.qrtz_cron_triggers
    ADD CONSTRAINT qrtz_cron_triggers_sched_name_trigger_name_trigger_group_fkey FOREIGN KEY (sched_name, trigger_name, trigger_group) REFERENCES public.qrtz_triggers(sched_name, trigger_name, trigger_group) ON DELETE CASCADE;
ALTER TABLE ONLY public.qrtz_simple_triggers
    ADD CONSTRAINT qrtz_simple_triggers_sched_name_trigger_name_trigger_group_fkey FOREIGN KEY (sched_name, trigger_name, trigger_group) REFERENCES public.qrtz_triggers(sched_name, trigger_name, trigger_group) ON DELETE CASCADE;
ALTER TABLE ONLY public.qrtz_simprop_triggers
    ADD CONSTRAINT qrtz_simprop_triggers_sched_name_trigger_name_trigger_grou_fkey FOREIGN KEY (sched_name, trigger_name, trigger_group) REFERENCES public.qrtz_triggers(sched_name, trigger_name, trigger_group) ON DELETE CASCADE;
ALTER TABLE ONLY public.qrtz_triggers
    ADD CONSTRAINT qrtz_triggers_sched_name_job_name_job_group_fkey FOREIGN KEY (sched_name, job_name, job_group) REFERENCES public.qrtz_job_details(sched_name, job_name, job_group);
