use std::collections::BTreeSet;

use derive_setters::Setters;
use ndarray::Array2;
use psbpg_network::settings::Settings;
use psbpg_network::{AttributeId, Cover, MAX_WEIGHT, Merge, Network, NetworkBuilder, NodeId};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use smart_default::SmartDefault;

use crate::error::{require, require_count, require_room};
use crate::random::{Task, for_each_success};
use crate::size::{Size, entry_bytes};
use crate::{Error, Planted, numbers};

/// How binary attributes are planted on communities (section 4.1 of the paper).
///
/// Attributes come in topics of h, so attribute k belongs to topic k / h. A node has each
/// attribute with probability `p_in` if one of its communities has the topic, and `p_out` if not.
/// Gaussian [`numbers`](Self::numbers) can stand beside them, or in their place.
///
/// ```
/// use psbpg_synth::{Attributes, Gn};
///
/// // The first two communities share two topics.
/// let topics = vec![vec![0, 1], vec![0, 1], vec![2], vec![3]];
/// let planted = Gn::new(1.0).generate(1)?;
/// let attributed = Attributes::new(5, 0.9, 0.1).topics(topics).plant(&planted, 1)?;
/// assert_eq!(attributed.topic_count(), 4);
/// # Ok::<(), psbpg_synth::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq, SmartDefault, Setters, Serialize, Deserialize, JsonSchema)]
#[serde(default)]
#[must_use]
pub struct Attributes {
    /// The attributes in a topic, h. It may be 0 if there are `numbers`.
    #[default = 5]
    per_topic: usize,
    /// The probability of each attribute in the topics of a node's communities.
    #[default = 0.6]
    #[schemars(range(min = 0, max = 1))]
    p_in: f64,
    /// The probability of every other attribute.
    #[default = 0.1]
    #[schemars(range(min = 0, max = 1))]
    p_out: f64,
    /// The topics of each community, counted from 1. By default community r has topic r.
    #[schemars(extend("minimum" = 1))]
    #[setters(skip)]
    topics: Option<Vec<Vec<usize>>>,
    /// The Gaussian numbers of each node, with variance 1 around its community's centre.
    #[setters(skip)]
    numbers: usize,
    /// The root mean square distance between two communities' centres.
    #[default = 3.0]
    #[schemars(range(min = 0, max = MAX_WEIGHT))]
    separation: f64,
}

impl Attributes {
    /// Topics of `per_topic` attributes (h), where community r has topic r.
    pub fn new(per_topic: usize, p_in: f64, p_out: f64) -> Self {
        Self::default().per_topic(per_topic).p_in(p_in).p_out(p_out)
    }

    /// Gives community r the topics `topics[r]`, which may be none. Topics count from 0 and run to
    /// the highest one named; one that no community has is noise.
    pub fn topics(self, mut topics: Vec<Vec<usize>>) -> Self {
        for topic in topics.iter_mut().flatten() {
            *topic = topic.saturating_add(1);
        }
        let topics = Some(topics);
        Self { topics, ..self }
    }

    /// Also gives each node `count` Gaussian numbers of variance 1, around its community's centre.
    /// The centres are random, and their root mean square distance from each other is `separation`.
    /// With numbers, `per_topic` may be 0.
    ///
    /// ```
    /// use psbpg_synth::{Attributes, Gn};
    ///
    /// let planted = Gn::new(1.0).generate(1)?;
    /// let attributed = Attributes::new(0, 0.0, 0.0).numbers(10, 3.0).plant(&planted, 1)?;
    /// assert_eq!(attributed.network().numbers().dim(), (128, 10));
    /// # Ok::<(), psbpg_synth::Error>(())
    /// ```
    pub fn numbers(mut self, count: usize, separation: f64) -> Self {
        self.numbers = count;
        self.separation(separation)
    }

    /// Checks the settings, for a network of `communities` communities if that number is known.
    /// Takes O(c).
    ///
    /// # Errors
    /// If a setting is out of range, or the topics are not those of `communities` communities.
    pub fn check(&self, communities: Option<usize>) -> Result<(), Error> {
        Settings::of(self)?;
        if self.numbers > 0 && self.per_topic == 0 {
            return Ok(());
        }
        let expected = "at least 1, unless there are numbers";
        require(self.per_topic > 0, "per_topic", self.per_topic, expected)?;
        if let (Some(topics), Some(count)) = (&self.topics, communities) {
            let (name, lists) = ("the number of lists in topics", topics.len());
            let expected = format_args!("{count}, one for each community");
            require(lists == count, name, lists, expected)?;
        }
        let topics = self.topic_count(communities.unwrap_or(1));
        let attributes = topics.saturating_mul(self.per_topic);
        require_count("per_topic × the number of topics", attributes)
    }

    /// The most memory that planting takes on a network of this `size`, in bytes.
    pub fn bytes(&self, size: Size) -> f64 {
        let (own, all) = self
            .topics
            .as_ref()
            .map_or((1.0, size.communities), |topics| {
                let held = topics.iter().flatten().count() as f64;
                (held / size.communities, self.topic_count(0) as f64)
            });
        let (per_topic, numbers) = (self.per_topic as f64, size.nodes * self.numbers as f64);
        let entries =
            size.nodes * per_topic * (own * self.p_in + (all - own).max(0.0) * self.p_out);
        // Each number is held twice for a while, and has an entry for its bin.
        entry_bytes(entries + numbers) + 16.0 * entries + 40.0 * numbers + 100.0 * all * per_topic
    }

    /// Draws attributes for the nodes of `planted`, in O(n × topics a node + non-zeros + numbers).
    ///
    /// # Errors
    /// As for [`check`](Self::check), and if there would be too many non-zeros.
    pub fn plant(&self, planted: &Planted, seed: u64) -> Result<Attributed, Error> {
        let truth = planted.truth();
        let communities = truth.community_count();
        self.check(Some(communities))?;
        require_room("numbers", truth.node_count() as f64 * self.numbers as f64)?;
        let topics = match &self.topics {
            _ if self.per_topic == 0 => vec![Vec::new(); communities],
            Some(topics) => {
                let from_zero = |list: &Vec<usize>| BTreeSet::from_iter(list.iter().map(|t| t - 1));
                topics.iter().map(from_zero).map(Vec::from_iter).collect()
            }
            None => (0..communities).map(|topic| vec![topic]).collect(),
        };
        let network = (planted.network()).with_attributes(self.draw(truth, &topics, seed)?)?;

        let random = &mut Task::Numbers.stream(seed);
        let centres = numbers::centres(communities, self.numbers, self.separation, random);
        let numbers = numbers::scatter(&centres, truth, random);
        Ok(Attributed {
            network: network.with_numbers(numbers, Vec::new())?,
            per_topic: self.per_topic,
            p_in: self.p_in,
            p_out: self.p_out,
            topics,
            centres,
        })
    }

    fn draw(
        &self,
        truth: &Cover,
        topics: &[Vec<usize>],
        seed: u64,
    ) -> Result<NetworkBuilder, Error> {
        let topic_count = self.topic_count(topics.len());

        let strong_bound: f64 = (truth.communities().iter().zip(topics))
            .map(|(members, topics)| members.len() as f64 * topics.len() as f64)
            .sum();
        let all = truth.node_count() as f64 * topic_count as f64;
        let non_zeros = self.per_topic as f64 * (strong_bound * self.p_in + all * self.p_out);
        require_room("attribute non-zeros", non_zeros)?;

        let random = &mut Task::Attributes.stream(seed);
        let mut builder = NetworkBuilder::new(Merge::Largest);
        builder.ensure_attributes(topic_count * self.per_topic)?;
        let mut strong = Vec::new();
        for (node, memberships) in (0..).zip(truth.memberships()) {
            strong.clear();
            strong.extend(memberships.iter().flat_map(|&r| &topics[r as usize]));
            strong.sort_unstable();
            strong.dedup();

            let mut draw = |from_topic: usize, to_topic: usize, probability| {
                let trials = ((to_topic - from_topic) * self.per_topic) as u64;
                for_each_success(trials, probability, random, |offset| {
                    let attribute = from_topic * self.per_topic + offset as usize;
                    builder.add_attribute(NodeId(node), AttributeId(attribute as u32), 1.0)
                })
            };
            let mut undrawn = 0;
            for &topic in &strong {
                draw(undrawn, topic, self.p_out)?;
                draw(topic, topic + 1, self.p_in)?;
                undrawn = topic + 1;
            }
            draw(undrawn, topic_count, self.p_out)?;
        }
        Ok(builder)
    }

    fn topic_count(&self, communities: usize) -> usize {
        self.topics.as_ref().map_or(communities, |topics| {
            topics.iter().flatten().copied().max().unwrap_or(0)
        })
    }
}

/// A network with planted attributes, and the probabilities that they were drawn with.
#[derive(Debug, Clone, PartialEq)]
pub struct Attributed {
    network: Network,
    pub(crate) per_topic: usize,
    pub(crate) p_in: f64,
    pub(crate) p_out: f64,
    pub(crate) topics: Vec<Vec<usize>>,
    /// The mean of each community's numbers.
    pub(crate) centres: Array2<f64>,
}

impl Attributed {
    /// The links, shared with the [`Planted`] network, and the attributes.
    pub fn network(&self) -> &Network {
        &self.network
    }

    /// The number of topics.
    pub fn topic_count(&self) -> usize {
        self.network.attribute_count() / self.per_topic.max(1)
    }

    /// The topic that `attribute` belongs to.
    pub(crate) fn topic_of(&self, attribute: usize) -> usize {
        attribute / self.per_topic.max(1)
    }
}
